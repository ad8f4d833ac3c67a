import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';

const VERSION = '4.139.1';

/** Installs VS Code's server build from npm. It takes 780 MB, so every checkout shares one cached copy. */
export function installCodeServer() {
  const folder = [process.env.XDG_CACHE_HOME ?? '', join(homedir(), '.cache')].find(isAbsolute) ?? resolve('.cache');
  const cache = join(folder, 'contract-lab', `code-server-${VERSION}`);
  const root = join(cache, 'node_modules', 'code-server');
  const bin = join(cache, 'node_modules', '.bin');
  const installed = join(cache, 'installed');
  if (!existsSync(installed)) {
    console.log(`Installing code-server ${VERSION} into ${cache}`);
    mkdirSync(cache, { recursive: true });
    writeFileSync(join(cache, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }));
    const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(local_prefix|allow)/.test(name));
    const env = { ...Object.fromEntries(inherited), PATH: bin + delimiter + process.env.PATH };
    const npm = (cwd, ...args) => execFileSync('npm', [...args, '--loglevel=error'], { cwd, env, stdio: 'inherit' });
    npm(cache, 'install', '--ignore-scripts', 'node@24.21.0', `code-server@${VERSION}`);
    npm(cache, 'rebuild', 'node');
    npm(join(root, 'lib', 'vscode'), 'install', '--omit=dev', '--ignore-scripts');
    writeFileSync(installed, '');
  }
  return { node: join(bin, 'node'), entry: join(root, 'out', 'node', 'entry.js') };
}
