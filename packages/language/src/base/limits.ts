import { type Real, real } from '@contract-lab/solver/numbers';

export const LIMITS = {
  sourceBytes: 32 * 2 ** 20,
  dataBytes: 256 * 2 ** 20,
  /** The XML that is read of a workbook, and a sheet's cells up to the last value in each row. */
  unpackedBytes: 512 * 2 ** 20,
  workbookCells: 20_000_000,
  agents: 2_000_000,
  /** Elements or clauses, whose names are held on the heap. */
  names: 5_000_000,
  entries: 20_000_000,
  formulaTerms: 2_000_000,
  nesting: 200,
  /** In the units of `arithmeticWork`. It keeps a short file from computing for hours. */
  arithmetic: 400_000_000,
};

export const TOO_DEEP = `This passes the limit of ${LIMITS.nesting} levels of nesting. Give parts of it names with param.`;
export const SOURCE_TOO_LARGE = 'This file passes the limit of 32 MiB. Move its bulk into data files.';
export const TOO_MUCH_ARITHMETIC =
  'This passes the limit on exact arithmetic in one instance. Use fewer or shorter numbers.';

const SHORT = 2n ** 128n;

/** Roughly what an operation on these numbers takes, where one on a small whole number is 1. */
export function arithmeticWork(numbers: readonly unknown[]): number {
  let [work, longest, longestBottom] = [0, 0, 0];
  for (const number of numbers) {
    if (typeof number === 'number' || !real.isExact(number as Real)) work++;
    else {
      const { n, d } = number as { n: bigint; d: bigint };
      const bottom = digitsOf(d);
      const digits = Math.max(digitsOf(n), bottom);
      // Cancelling a long denominator against a long number is quadratic.
      work += 8 + digits + Math.max(digits * longestBottom, bottom * longest) / 4;
      longest = Math.max(longest, digits);
      longestBottom = Math.max(longestBottom, bottom);
    }
  }
  return work;
}

const digitsOf = (whole: bigint) => (whole < SHORT ? 0 : 0.3 * real.bitLength(whole));
