import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';

const outdir = '.cache/bench';
await build({
  entryPoints: ['packages/language/bench/main.ts', 'packages/language/bench/report-peak.ts'],
  outdir,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  external: ['highs'],
  logLevel: 'warning',
});
process.exit(
  spawnSync(process.execPath, [`${outdir}/main.cjs`, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1,
);
