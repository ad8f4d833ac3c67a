import { doubled } from '@contract-lab/solver/numbers';

/** A growing list of whole numbers, off the heap. */
export class IntList {
  private items: Int32Array = new Int32Array(8);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = doubled(this.items);
    this.items[this.length++] = item;
  }

  build(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
