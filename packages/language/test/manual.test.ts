import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { contract, folderWith } from './command.js';

// A console block in the manual runs on the latest model above it, or on an example. `vitest -u` writes its output anew.

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const BLOCK = /^```(contract(?: faulty)?|console|csv [\w.]+)\n(.*?)^```$/gms;
const timeless = (text) => text.replace(/\d+(\.\d)? m?s\b/g, '');

test.each(PAGES.filter((page) => readFileSync(page, 'utf8').includes('```console')))(
  '%s shows what the command prints',
  async (page) => {
    const files = Object.fromEntries(
      ['staff.xlsx', 'links.csv'].map((name) => [name, readFileSync(`examples/lab/${name}`)]),
    );
    let model = '';
    const current = readFileSync(page, 'utf8').replace(BLOCK, (block, kind, body) => {
      if (kind.startsWith('csv')) files[kind.slice(4)] = body;
      if (kind.startsWith('contract') && body.includes('instance '))
        model = /^instance \w+ extends/.test(body) ? model + body : body;
      if (kind !== 'console') return block;
      const [call] = body.split('\n');
      const args = call.replace('$ contract ', '').split(' ');
      const file = args.find((arg) => arg.endsWith('.contract'));
      const { stdout, stderr } = contract(args, {
        cwd: file.startsWith('examples/') ? undefined : folderWith({ ...files, [file]: model }),
      });
      const printed = `${call}\n${stderr}${stdout}`;
      return timeless(printed) === timeless(body) ? block : `\`\`\`console\n${printed}\`\`\``;
    });
    await expect(current).toMatchFileSnapshot(resolve(page));
  },
);
