// The layers of docs/architecture.md, lowest first. A part imports only from the rows above its own, types included.
const LAYERS = {
  'packages/solver/src/': [
    ['numbers/'],
    ['model/'],
    ['formula/'],
    ['rewards/'],
    ['pricing/'],
    ['classes/', 'equilibria/'],
    ['search/'],
    ['approximation/', 'alternatives.ts'],
    ['solve.ts'],
    ['compare.ts', 'baselines.ts', 'certifying/'],
    ['explaining/'],
    ['index.ts', 'entries/'],
  ],
  'packages/solver/src/search/': [
    ['core/'],
    [
      'additive/',
      'coverage/',
      'formula/',
      'groups/',
      'heuristics/',
      'listing/',
      'marginals/',
      'parts/',
      'ranked/',
      'proportions.ts',
      'sums/',
    ],
    ['xos/', 'actions/', 'relaxed/', 'scenarios/', 'terms/'],
    ['shapes.ts'],
    ['provers.ts', 'cheap-bound.ts', 'lanes.ts', 'stats.ts'],
    ['schedule.ts'],
    ['causes.ts'],
    ['infeasible.ts', 'pool.ts'],
  ],
  'packages/language/src/': [
    ['base/', 'generated/'],
    ['syntax/', 'data/'],
    ['elaboration/'],
    ['analysis/'],
    ['runs/'],
    ['presentation/'],
    ['export/'],
    ['lsp/', 'node/'],
    ['cli/', 'library/', 'browser/'],
    ['main.ts'],
  ],
  'packages/language/src/elaboration/': [
    ['reporter.ts', 'fixes.ts', 'residuals.ts'],
    ['variants.ts', 'claims.ts'],
    ['scope/'],
    ['tables/', 'doubts/'],
    ['values/'],
    ['context.ts'],
    ['built-ins/'],
    ['compiler/'],
    ['attributes.ts', 'entries.ts', 'linear-conditions.ts'],
    ['declarations.ts', 'owners.ts', 'hiring.ts', 'questions.ts', 'shows.ts', 'pay-items.ts', 'payees.ts'],
    ['terms.ts'],
    ['rewards/', 'pay.ts', 'scenarios.ts', 'searches.ts'],
    ['instance.ts'],
  ],
  'packages/language/src/lsp/': [
    ['protocol.ts', 'wire.ts'],
    ['state/'],
    ['features/', 'workspace.ts'],
    ['module.ts'],
    ['server.ts'],
  ],
};

// The only two rings. An expression holds expressions, so the files that compile one call each other.
const COMPILER =
  '^packages/language/src/elaboration/compiler/(compile|operations|comparisons|names|references|calls|loops|definitions)\\.ts$';
// Langium injects each service with all the others, and `lab.ts` lists their types.
const LAB = '^packages/language/src/lsp/state/lab\\.ts$';
const SERVICES = '^packages/language/src/lsp/state/(class-checks|client|diagnostics|files|runs|settings)\\.ts$';

const anyOf = (root, parts) => `^${root}(${parts.join('|')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const layerRules = Object.entries(LAYERS).flatMap(([root, rows]) => [
  ...rows.flatMap((row, k) =>
    row.map((part) =>
      forbid(
        'only-from-below',
        { path: `^${root}${part}` },
        { path: `^${root}`, pathNot: anyOf(root, [part, ...rows.slice(0, k).flat()]) },
      ),
    ),
  ),
  forbid('in-no-layer', { path: `^${root}`, pathNot: anyOf(root, rows.flat()) }, {}),
]);

export default {
  forbidden: [
    ...layerRules,
    forbid('unresolved', {}, { couldNotResolve: true, pathNot: '^vscode$' }),
    forbid(
      'solver-stands-alone',
      { path: '^packages/solver/' },
      { path: '^packages/(?!solver/|checker/)|langium|vscode' },
    ),
    forbid('checker-trusts-nothing', { path: '^packages/checker/' }, { pathNot: '^packages/checker/|^(node:)?fs$' }),
    forbid('no-rings', { pathNot: [COMPILER, LAB, SERVICES] }, { circular: true }),
    forbid('services-meet-in-the-lab', { path: SERVICES }, { path: SERVICES }),
    forbid(
      'solver-by-its-entry-points',
      { pathNot: '^packages/solver/' },
      { path: '^packages/solver/src/(?!index.ts|entries/)' },
    ),
    forbid('client-holds-no-mathematics', { path: '^packages/(extension|playground)/' }, { path: '^packages/solver/' }),
    forbid(
      'node-only-at-the-edge',
      { pathNot: '^packages/(language/src/(node/|cli/|library/|main.ts)|checker/src/main.ts)' },
      { dependencyTypes: ['core'] },
    ),
  ],
  options: {
    // TypeScript 7 has no parser that a JavaScript tool can call.
    parser: 'swc',
    doNotFollow: { path: 'node_modules|/generated/' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'browser', 'default'] },
  },
};
