/** The least weight of some items that number at least so many, and whose sizes reach a need, with fractions allowed. */
export class Cover {
  readonly weights: Float64Array;
  /** After `least`: the weight for each item, and for each unit of size, at which it stops taking items. */
  private unitPrice = 0;
  private sizePrice = 0;
  private byCount = 0;
  private bySize = 0;
  private count = 0;
  private readonly sorted: Float64Array;
  private readonly ratios: Float64Array;
  private readonly order: number[] = [];

  /** `sizes` are positive. */
  constructor(private readonly sizes: Float64Array) {
    this.weights = new Float64Array(sizes.length);
    this.sorted = new Float64Array(sizes.length);
    this.ratios = new Float64Array(sizes.length);
  }

  /** Once the weights of the first `count` items are set: at least `wanted` of them are to be taken. */
  prepare(count: number, wanted: number): void {
    const { weights, sizes, ratios, order } = this;
    this.count = count;
    const sorted = this.sorted.subarray(0, count);
    sorted.set(weights.subarray(0, count));
    sorted.sort();
    this.byCount = 0;
    for (let item = 0; item < wanted; item++) this.byCount += sorted[item];
    this.unitPrice = sorted[wanted - 1];
    for (let item = 0; item < count; item++) ratios[item] = weights[item] / sizes[item];
    if (order.length !== count) order.splice(0, order.length, ...sorted.keys());
    order.sort((a, b) => ratios[a] - ratios[b]);
  }

  /** The heaviest item weighs at least this. */
  get heaviest(): number {
    return this.unitPrice;
  }

  least(need: number): number {
    const { weights, sizes, order, count } = this;
    let [total, left, at] = [0, need, 0];
    for (; at < count - 1 && sizes[order[at]] < left; at++) {
      total += weights[order[at]];
      left -= sizes[order[at]];
    }
    this.sizePrice = left > 0 ? this.ratios[order[at]] : 0;
    this.bySize = total + this.sizePrice * left;
    return Math.max(this.byCount, this.bySize);
  }

  /** After `least`: the same, if this item must be among them. */
  leastWith(item: number): number {
    const weight = this.weights[item];
    return Math.max(
      this.byCount + Math.max(0, weight - this.unitPrice),
      this.bySize + Math.max(0, weight - this.sizePrice * this.sizes[item]),
    );
  }
}
