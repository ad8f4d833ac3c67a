import type { Solution } from '@contract-lab/solver';
import { amountText, decimal } from '../base/numbers.js';
import { formOf, shareText } from '../base/shares.js';
import { printable, quotedIfUnclear } from '../base/words.js';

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

const latexMath = (number: string) =>
  `$${number
    .replaceAll(',', '{,}')
    .replace(/e\+?(-?\d+)/, ' \\times 10^{$1}')
    .replace('≈', '\\approx')
    .replace('%', '\\%')}$`;

const latexNumber = (value: number) => latexMath(amountText(value));

/** Any character but those that pdflatex sets without a package. */
const NEEDS_FONT = /[^ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;
const FONT_NOTE = [
  '% Some names have letters at which pdflatex may stop. Compile with lualatex or xelatex, and put in the preamble',
  '% \\usepackage{fontspec} and \\setmainfont{...} with a font that has them. Right-to-left names also need babel.',
];

/** A `tabular` that needs no package, unless its names do. The shares read as they do on screen. */
export function teamLatex({ instance, status, team, share, utility }: Solution): string {
  const row = (...cells: string[]) => `  ${cells.join(' & ')} \\\\`;
  const names = team.map(({ agent, actions }) =>
    latexText(actions ? `${agent} (${actions.map(quotedIfUnclear).join(', ')})` : agent),
  );
  const form = formOf(team);
  const shares = team.map((member) => shareText(member, form));
  const kept = shares.some((text) => text.endsWith('%')) ? `${decimal(100 * (1 - share))}%` : decimal(1 - share);
  return [
    `% ${printable(instance)}: ${status === 'optimal' ? 'optimal' : 'not proved optimal'}`,
    ...(names.some((name) => NEEDS_FONT.test(name)) ? FONT_NOTE : []),
    '\\begin{tabular}{lrrrr}',
    '  \\hline',
    row('Agent', 'Cost', 'Marginal', '$\\alpha$', 'Payment'),
    '  \\hline',
    ...team.map(({ cost, marginal, payment }, k) =>
      row(names[k], latexNumber(cost), latexNumber(marginal), latexMath(shares[k]), latexNumber(payment)),
    ),
    '  \\hline',
    row('Principal', '', '', latexMath(kept), latexNumber(utility)),
    '  \\hline',
    '\\end{tabular}',
    '',
  ].join('\n');
}
