/**
 * If the last number is the sum of the others, up to their rounding, the chance of that in an honest column: one in as
 * many values as it could have had, and less the more it towers over the others.
 */
export function chanceOfSum(numbers: number[], rarity: number): number | undefined {
  const [total, parts] = [numbers[numbers.length - 1], numbers.slice(0, -1)];
  const unit = commonUnit(numbers);
  const miss = Math.abs(parts.reduce((a, b) => a + b) - total);
  const rounding = Math.min(0.01 * total, Math.min(unit, 1) * Math.sqrt(parts.length));
  if (total === 0 || miss > rounding + 1e-9 * total) return undefined;
  const largest = parts.reduce((a, b) => Math.max(a, b));
  // In 1, 1, 2, 4, 8 each number is the sum of those before it.
  const isDoubling = parts.length > 2 && parts[parts.length - 1] * 2 === total && parts[parts.length - 2] * 4 === total;
  return isDoubling ? 1 : ((unit + 2 * miss) / total) * (largest / total) ** rarity;
}

/** The largest step that all the numbers are multiples of, down to a millionth. */
function commonUnit(numbers: number[]): number {
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  return numbers.reduce((unit, number) => gcd(Math.round(number * 1e6), unit), 0) / 1e6 || 1e-6;
}

/** A column that was computed from another adds up whenever that one does. */
export function isProportional(first: number[], second: number[]): boolean {
  const rate = second[second.length - 1] / first[first.length - 1];
  return first.every((number, k) => Math.abs(second[k] - rate * number) <= 0.02 * second[k]);
}
