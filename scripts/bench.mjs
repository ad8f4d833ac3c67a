import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';

const outfile = '.cache/bench.cjs';
await build({
  entryPoints: ['packages/language/bench/main.ts'],
  outfile,
  bundle: true,
  platform: 'node',
  external: ['highs'],
  logLevel: 'warning',
});
process.exit(spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1);
