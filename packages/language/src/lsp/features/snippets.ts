import { writeReference } from '../../syntax/names.js';

/** A field to tab to, with its default text. */
const field = (number: number, text: string | number) => `\${${number}:${String(text).replace(/[$}\\]/g, '\\$&')}}`;

/** A working reward of each kind, over the instance's own first agents. */
export function rewardSnippets([first = 'ana', second]: string[]): Record<string, string> {
  const [a, b] = [first, second ?? first].map((name, k) => field(k + 1, writeReference(name)));
  const ifTwo = (text: string) => (second === undefined ? '' : text);
  return {
    additive: `additive { ${a}: ${field(3, 10)}${ifTwo(`, ${b}: ${field(4, 6)}`)} }`,
    xos: `xos {\n\tclause { ${a}: ${field(3, 10)}${ifTwo(`, ${b}: ${field(4, 6)} }\n\tclause { ${b}: ${field(5, 12)}`)} }\n}`,
    coverage: `coverage {\n\telement ${field(3, 'teens')} weight ${field(4, 40)}\n\t${a} covers { ${field(3, 'teens')}: ${field(5, '80%')} }${ifTwo(`\n\t${b} covers { ${field(3, 'teens')}: ${field(6, '50%')} }`)}\n}`,
    table: `table {\n\t{ ${a} }: ${field(3, 3)}${ifTwo(`\n\t{ ${b} }: ${field(4, 2)}\n\t{ ${a}, ${b} }: ${field(5, 4)}`)}\n}`,
    formula: `formula(S) = ${field(1, 'min(10, 3 * size(S))')}`,
  };
}

export const INSTANCE_SNIPPET = [
  `instance ${field(5, 'Studio')} {`,
  `\tagent ${field(1, 'ana')} cost ${field(6, 1)}`,
  `\tagent ${field(2, 'ben')} cost ${field(7, '1/2')}`,
  '',
  `\treward ${rewardSnippets(['ana', 'ben']).additive}`,
  '}',
].join('\n');
