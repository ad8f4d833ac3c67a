import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';

// Packaged from a copy, so that the licence and the screenshots can come from the root.
const stage = '.cache/extension';
rmSync(stage, { recursive: true, force: true });
const manifest = JSON.parse(readFileSync('packages/extension/package.json', 'utf8'));
for (const path of manifest.files)
  cpSync(path === 'LICENSE' ? path : `packages/extension/${path}`, `${stage}/${path}`, { recursive: true });
const { dependencies, devDependencies, files, ...shipped } = manifest;
writeFileSync(`${stage}/package.json`, JSON.stringify(shipped, null, 2));
writeFileSync(`${stage}/.vscodeignore`, '');

// VS Code's extension page loads images over HTTPS only, and would show the screenshots as broken.
const baseImagesUrl = process.env.EXTENSION_URL;
const readme = readFileSync(`${stage}/README.md`, 'utf8');
if (!baseImagesUrl) writeFileSync(`${stage}/README.md`, readme.replace(/^!\[.*\n\n/gm, ''));

const log = console.log;
console.log = () => {};
await createVSIX({
  cwd: resolve(stage),
  packagePath: resolve('contract-lab.vsix'),
  dependencies: false,
  allowMissingRepository: true,
  baseImagesUrl,
});
log('Packaged contract-lab.vsix');
