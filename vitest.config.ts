import { relative, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { defineConfig, type Plugin } from 'vitest/config';
import { linkChecker } from './scripts/link-checker.mjs';

// `FC_RUNS` multiplies the cases of every property test.
const testTimeout = 120_000 * Number(process.env.FC_RUNS ?? 1);

// Vitest reads every import through a getter, which makes the search several times slower. So Node loads the solver itself.
const [SOURCE, COMPILED] = ['packages/solver/src', '.cache/solver'].map((path) => resolve(path));
for (const name of ['checker', 'solver'])
  buildSync({
    entryPoints: [`packages/${name}/src/**/*.ts`],
    outdir: `.cache/${name}`,
    target: 'node20',
    sourcemap: 'inline',
  });
linkChecker('.cache');

const compiledSolver: Plugin = {
  name: 'compiled-solver',
  enforce: 'pre',
  async resolveId(source, importer) {
    const found = await this.resolve(source, importer);
    const inside = found && relative(SOURCE, found.id);
    return inside && !inside.startsWith('..') ? resolve(COMPILED, inside.replace(/\.ts$/, '.js')) : found;
  },
};

const limits = { testTimeout, hookTimeout: 120_000 };
/** Only a module that Vitest loads can be mocked. */
const MOCKING = ['packages/language/test/cut-short.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        plugins: [compiledSolver],
        test: {
          ...limits,
          name: 'compiled',
          include: ['packages/*/test/**/*.test.ts'],
          exclude: MOCKING,
          server: { deps: { external: [/\.cache[/](solver|checker)[/]/] } },
          isolate: false,
        },
      },
      { test: { ...limits, name: 'mocked', include: MOCKING } },
    ],
  },
});
