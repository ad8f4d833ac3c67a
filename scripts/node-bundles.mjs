import { build } from 'esbuild';

export const forNode = {
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // For packages that build a `require` of their own.
  define: { 'import.meta.url': '__filename' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: 'warning',
};

/** Node reads all of a bundle before it runs any, so what few calls need is in files of its own, by how it is imported. */
const APART = {
  '@observablehq/plot': 'plot',
  linkedom: 'dom',
  'read-excel-file/universal': 'workbook',
  fflate: 'zip',
  highs: 'highs',
  tinyglobby: 'glob',
  './lsp.js': 'server',
};
const SOURCES = {
  './lsp.js': 'packages/language/src/cli/lsp.ts',
  // Its CommonJS build looks for highs.wasm beside the bundle.
  highs: 'node_modules/highs/build/highs.js',
};

const keepApart = {
  name: 'keep-apart',
  setup({ onResolve }) {
    onResolve({ filter: /./ }, ({ path, importer }) =>
      path in APART && /[\\/]packages[\\/]\w+[\\/]src[\\/]/.test(importer)
        ? { path: `./${APART[path]}.cjs`, external: true }
        : undefined,
    );
  },
};

/** The command, the server, their worker, and the libraries that they load on demand. */
export function buildNodeBundles() {
  const entryPoints = {
    command: 'packages/language/src/main.ts',
    worker: 'packages/language/src/node/worker.ts',
    ...Object.fromEntries(Object.entries(APART).map(([path, name]) => [name, SOURCES[path] ?? path])),
  };
  return build({
    ...forNode,
    entryPoints,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    external: ['canvas'],
    // Langium uses a few functions of large packages, which only their ES modules let go of.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    // A default import of a CommonJS file gets all its exports.
    footer: { js: 'module.exports = module.exports.default ?? module.exports;' },
    plugins: [keepApart],
  });
}
