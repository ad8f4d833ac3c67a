import type { Solution } from '@contract-lab/solver';
import { amountText, decimal } from '../base/numbers.js';
import { formOf, shareText } from '../base/shares.js';
import { printable, quotedIfUnclear, separated } from '../base/words.js';
import { fixedText, hasFixedPay } from '../presentation/pay.js';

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
export function teamLatex(solution: Solution): string {
  const { instance, status, team, share, utility, retained } = solution;
  const fixed = (cell: string) => (hasFixedPay(solution) ? [cell] : []);
  const row = (...cells: string[]) => `  ${cells.join(' & ')} \\\\`;
  const names = team.map(({ agent, actions }) =>
    latexText(actions ? `${agent} (${actions.map(quotedIfUnclear).join(', ')})` : agent),
  );
  const form = formOf(team);
  const shares = team.map((member) => shareText(member, form));
  const kept = shares.some((text) => text.endsWith('%')) ? `${decimal(100 * (1 - share))}%` : decimal(1 - share);
  return [
    `% ${printable(instance)}: ${status === 'optimal' ? 'optimal' : 'not proved optimal'}`,
    ...([...names, ...retained.map(({ agent }) => agent)].some((name) => NEEDS_FONT.test(name)) ? FONT_NOTE : []),
    `\\begin{tabular}{lrrrr${fixed('r').join('')}}`,
    '  \\hline',
    row('Agent', 'Cost', 'Marginal', '$\\alpha$', 'Payment', ...fixed('Fixed')),
    '  \\hline',
    ...team.map(({ cost, marginal, payment }, k) =>
      row(
        names[k],
        latexNumber(cost),
        latexNumber(marginal),
        latexMath(shares[k]),
        latexNumber(payment),
        ...fixed(latexMath(separated(fixedText(team[k])))),
      ),
    ),
    ...retained.map((each) => row(latexText(each.agent), '', '', '', '', latexNumber(each.fixed))),
    '  \\hline',
    row('Principal', '', '', latexMath(kept), latexNumber(utility), ...fixed('')),
    '  \\hline',
    '\\end{tabular}',
    '',
  ].join('\n');
}
