import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const example = 'examples/product-team.contract';
console.log(`\n$ contract solve ${example}\n`);
const { status } = spawnSync(process.execPath, ['dist/contract.cjs', 'solve', example], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// On Windows `code` is a batch file, which only a shell can start.
const shell = process.platform === 'win32';
const code = (...args) =>
  spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { shell, stdio: 'ignore' }).status === 0;

if (code(`--extensionDevelopmentPath=${resolve('packages/extension')}`, resolve('examples'), resolve(example))) {
  console.log('\nOpened examples/ in VS Code with the extension loaded. Click Solve above an instance.');
  console.log('To keep the extension: code --install-extension contract-lab.vsix');
} else {
  console.log(
    `\nCould not start VS Code's \`code\` command. To install the extension, run "Extensions: Install from VSIX…"`,
  );
  console.log(`in VS Code and choose ${resolve('contract-lab.vsix')}`);
  console.log('Then open a file in examples/ and click Solve.');
  console.log('\nWithout VS Code, `npm run playground` gives you the same editor in a browser.');
}
