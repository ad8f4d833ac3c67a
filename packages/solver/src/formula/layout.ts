import { asCombination, type Part, type Shape, type Sum, sumsOf } from './shape.js';

/** Who feeds what in a shape, so that a change of one agent touches only what depends on them. */
export class Layout {
  /** The shape is the sum of these. */
  readonly parts: readonly Part[];
  readonly sums: Sum[] = [];
  /** By agent: each sum that holds them, as its position in `sums` and theirs in it. */
  readonly places: [sum: number, position: number][][] = [];
  /** By sum, the parts that read it. */
  readonly readers: number[][] = [];
  private readonly positions = new Map<Sum, number>();

  constructor(readonly shape: Shape) {
    const { linear, parts } = asCombination(shape);
    this.parts = [{ coefficient: 1, shape: linear }, ...parts];
    for (const [part, { shape: inner }] of this.parts.entries()) {
      for (const sum of sumsOf(inner)) {
        if (!this.positions.has(sum)) this.enter(sum);
        this.readers[this.indexOf(sum)].push(part);
      }
    }
  }

  indexOf(sum: Sum): number {
    return this.positions.get(sum) as number;
  }

  private enter(sum: Sum): void {
    const index = this.sums.push(sum) - 1;
    this.positions.set(sum, index);
    this.readers.push([]);
    for (const [position, agent] of sum.agents.entries()) {
      this.places[agent] ??= [];
      this.places[agent].push([index, position]);
    }
  }
}
