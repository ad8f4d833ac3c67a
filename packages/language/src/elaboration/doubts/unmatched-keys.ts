import { distance } from 'fastest-levenshtein';
import type { Problem, Span } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { clipped, joined } from '../../base/words.js';
import { isMissingValue } from '../../data/doubts/missing.js';
import { writeText } from '../../syntax/names.js';
import type { Compared } from './compared.js';

/** The most pairs of keys that are compared in the search for a slip. */
const MAX_PAIRS = 200_000;

export interface JoinSide {
  values: Compared;
  /** Each value is somebody's name, so `Anne` is no slip for `Anna`. */
  isRoster: boolean;
}

/**
 * A key without a partner is usual: somebody made no sale, or a price list has more than is needed. It is a likely slip
 * if a key on the other side is spelt nearly alike, or if keys are left over there too.
 */
export function doubtUnmatchedKeys(
  sides: JoinSide[],
  span: Span,
  isExplained: (text: string) => boolean,
): Problem | undefined {
  const keys = sides.map(({ values }) => values.texts());
  const left = sides.map(({ values }, k) => {
    const other = sides[1 - k].values;
    let numbers: Set<number | undefined> | undefined;
    return keys[k].filter((text) => {
      if (other.has(text) || text === '' || isMissingValue(text) || isExplained(text)) return false;
      const number = values.numberOf(text);
      if (number === undefined) return true;
      numbers ??= new Set(keys[1 - k].map((key) => other.numberOf(key)));
      return !numbers.has(number);
    });
  });
  const doubt = (k: number, text: string, advice: string) => {
    const { values } = sides[k];
    const others = sides[1 - k].values.columns[0];
    const where = others
      ? `no ${clipped(others.title)} in ${clipped(others.path)}`
      : 'nothing that it is compared with';
    return values.problem('unmatched-key', span, text, `matches ${where} (${values.rowsWith([text])}). ${advice}`);
  };

  // The side with fewer rows, or with no roster, is likelier to be the one that was typed.
  const order = sides[0].isRoster || (!sides[1].isRoster && sizeOf(sides[1]) < sizeOf(sides[0])) ? [1, 0] : [0, 1];
  for (const k of order) {
    const candidates = sides[k].isRoster ? left[1 - k] : [...left[1 - k], ...keys[1 - k]];
    for (const text of left[k].slice(0, Math.ceil(MAX_PAIRS / (candidates.length + 1)))) {
      const meant = candidates.find((key) => isSlip(text, key));
      if (meant) return doubt(k, text, `Did you mean ${clipped(writeText(meant))}?`);
    }
  }
  // Two columns of one file, such as the ends of links, need not hold the same values.
  const [first, second] = sides.map(({ values }) => values.columns);
  const isOneFile = first.some(({ table }) => second.some((column) => column.table === table));
  if (isOneFile || left.some(({ length }) => length === 0)) return undefined;
  const [k, other] = order;
  const spare = joined(left[other].slice(0, 3).map(writeText), 3, left[other].length);
  return doubt(k, left[k][0], `Nothing matches ${spare} on the other side either. If they are one, spell them alike.`);
}

const sizeOf = ({ values }: JoinSide) => values.columns.reduce((rows, { table }) => rows + table.lines.length, 0);

/** One letter wrong, or two swapped. `Zone 1` and `Zone 2`, or `Team A` and `Team B`, differ on purpose. */
function isSlip(text: string, key: string): boolean {
  const length = Math.max(text.length, key.length);
  if (length < 4 || Math.abs(text.length - key.length) > 1) return false;
  const edits = distance(text.toLowerCase(), key.toLowerCase());
  if (edits > 2) return false;
  const marks = (name: string) => String(name.match(/\d+|(?<!\p{L})(\p{L}|[IVX]+)(?!\p{L})|\p{Lu}$|[-+#]+$/gu));
  if (looseName(text) === looseName(key)) return true;
  if (marks(text) !== marks(key)) return false;
  const letters = (name: string) => [...name.toLowerCase()].sort().join('');
  return edits === 2 ? letters(text) === letters(key) : length > 4 || text.length !== key.length;
}
