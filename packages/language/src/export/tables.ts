import type { Solution } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import { stringify } from 'csv-stringify/sync';
import { decimal, isShort } from '../base/numbers.js';
import { roundedShare, type Share } from '../base/shares.js';
import { printable } from '../base/words.js';
import type { Sweep } from '../runs/sweep/sweep.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}';
/** A date, a time, or a number that would not be shown as it is written. */
const CONVERTED = new RegExp(
  `^(\\d+([-/:]\\d+)+|\\d+(\\.\\d+){2}|0\\d+|\\d{16,}|\\d+e\\d+|${MONTH}[-/ ]?\\d+|\\d+[-/ ]?${MONTH})$`,
  'i',
);

/** A spreadsheet cuts a number at 15 digits. */
export const SPREADSHEET_DIGITS = 12;

/** Excel reads UTF-8 only behind this. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A text cell that a spreadsheet would run or convert gets an apostrophe first. */
export function csvText(rows: (string | number | null)[][]): string {
  const safe = (cell: string | number | null) =>
    typeof cell !== 'string' ? cell : (FORMULA.test(cell) || CONVERTED.test(cell) ? "'" : '') + printable(cell);
  return stringify(rows.map((row) => row.map(safe)));
}

export function teamCsv({ team }: Solution): string {
  const rows = team.map(({ agent, cost, marginal, alpha, alphaExact, payment, actions, alphaMax = null }) => [
    agent,
    cost,
    marginal,
    roundedShare({ alpha, alphaExact, alphaMax }, SPREADSHEET_DIGITS) ?? alpha,
    alphaExact,
    payment,
    ...(actions ? [alphaMax, actions.join('; ')] : []),
  ]);
  return csvText([
    [
      'agent',
      'cost',
      'marginal',
      'alpha',
      'alphaExact',
      'payment',
      ...(team[0]?.actions ? ['alphaMax', 'actions'] : []),
    ],
    ...rows,
  ]);
}

const LATEX: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '[': '{[}',
  ']': '{]}',
  '*': '{*}',
  '-': '{-}',
  '`': '\\textasciigrave{}',
  '"': "{''}",
};
const latexText = (text: string) =>
  printable(text).replace(/[\\~^<>|[\]*`"#$%&_{}]|-(?=-)/g, (character) => LATEX[character] ?? `\\${character}`);

const latexMath = (number: string) => `$${number.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}')}$`;

const latexNumber = (value: number) => latexMath(decimal(value));

const latexShare = (share: Share & { alphaExact: string | null }) =>
  latexMath(
    isShort(share.alphaExact) ? share.alphaExact : String(roundedShare(share) ?? share.alphaExact ?? share.alpha),
  );

/** A `tabular` that needs no package. */
export function teamLatex(solution: Solution): string {
  const row = (...cells: string[]) => `  ${cells.join(' & ')} \\\\`;
  return [
    `% ${printable(solution.instance)}: ${solution.status === 'optimal' ? 'optimal' : 'not proved optimal'}`,
    '\\begin{tabular}{lrrrr}',
    '  \\hline',
    row('Agent', 'Cost', 'Marginal', '$\\alpha$', 'Payment'),
    '  \\hline',
    ...solution.team.map(({ agent, cost, marginal, alpha, alphaExact, alphaMax, payment, actions }) =>
      row(
        latexText(actions ? `${agent} (${actions.join(', ')})` : agent),
        latexNumber(cost),
        latexNumber(marginal),
        latexShare({ alpha, alphaExact, alphaMax }),
        latexNumber(payment),
      ),
    ),
    '  \\hline',
    row('Principal', '', '', latexNumber(1 - solution.share), latexNumber(solution.utility)),
    '  \\hline',
    '\\end{tabular}',
    '',
  ].join('\n');
}

export function sweepCsv(sweeps: Sweep[]): string {
  const rows = sweeps.flatMap(({ points }) =>
    points.map((point) => [
      point.at,
      point.value,
      point.utility,
      point.reward,
      point.share,
      point.status,
      point.team.length,
      memberNames(point).join('; '),
      point.instance,
    ]),
  );
  return csvText([
    [sweeps[0]?.param ?? 'at', 'value', 'utility', 'reward', 'share', 'status', 'size', 'team', 'instance'],
    ...rows,
  ]);
}
