/** The last position whose key is at most `value`, among keys that never fall; 0 if there is none. */
export function lastAtMost(length: number, keyAt: (position: number) => number, value: number): number {
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
