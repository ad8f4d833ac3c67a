import type { XosReward } from '@contract-lab/solver/model';
import { LIMITS } from '../../base/limits.js';
import { fail, spanOf } from '../../base/problems.js';
import { count } from '../../base/words.js';
import type { Clause, XosBody } from '../../generated/ast.js';
import { keywordSpan, shownName } from '../../syntax/names.js';
import { Loops, rehearsed } from '../compiler/loops.js';
import { compileName } from '../compiler/references.js';
import type { Context } from '../context.js';
import { EntryTable } from '../entries.js';
import { Import } from '../tables/imports.js';
import type { Variables } from '../values/types.js';

export function elaborateXos(context: Context, node: XosBody): XosReward {
  if (node.source) {
    const data = new Import(context, node.source);
    const [{ distinct, codes }] = data.sheet.names;
    const clauses = data.matrix(codes, data.resolve(1, context.agents), distinct.length, context.agents.names.length);
    return { kind: 'xos', clauses, clauseNames: distinct };
  }
  const clauseNames: string[] = [];
  const { clauses: origins } = context.origins;
  const labelled = new Map<string, Clause>();
  const place = (row: number) => (origins[row].label ? `clause ${shownName(clauseNames[row])}` : clauseNames[row]);
  const table = new EntryTable(context, {
    namespace: context.agents,
    areShares: false,
    describe: (row, agent) => `The weight of ${agent} in ${place(row)}`,
    place,
  });

  const elaborateClause = (clause: Clause) => {
    const variables: Variables = [];
    const loops = new Loops(context, clause.loops, []);
    const entries = table.compile(clause.entries, loops.binders);
    const label = clause.label && compileName(context, clause.label, loops.binders);
    if (clause.label) context.occurrences.push({ kind: 'clause', node: clause.label, declares: true });
    const reserve = (more: number) => {
      if (clauseNames.length + more <= LIMITS.names) return;
      fail('limit-entries', keywordSpan(clause), `This passes the limit of ${count(LIMITS.names, 'clause')}.`);
    };
    if (clause.loops.length > 0) {
      reserve(rehearsed(context, () => loops.rehearse(variables)));
      rehearsed(context, () => loops.rehearse(variables, () => entries.rehearse(variables)));
    }
    loops.forEach(variables, () => {
      const name = label?.(variables) ?? `clause ${clauseNames.length + 1}`;
      reserve(1);
      const earlier = label && labelled.get(name);
      // A family may share one name.
      if (earlier && earlier !== clause) {
        fail('duplicate', clause.label ?? clause, `There is already a clause ${shownName(name)}. Rename one of them.`, {
          related: [{ span: spanOf(earlier.label ?? earlier), message: 'First declared here' }],
        });
      }
      if (label) labelled.set(name, clause);
      origins.push(clause);
      entries.fill(clauseNames.push(name) - 1, variables);
    });
    return true;
  };
  const succeeded = node.clauses.map((clause) => context.attempt(() => elaborateClause(clause))).every(Boolean);
  if (clauseNames.length === 0 && succeeded) {
    fail(
      'no-clause',
      keywordSpan(node),
      'An XOS reward needs at least one clause. Add one, such as clause { ana: 10, ben: 6 }.',
    );
  }
  return { kind: 'xos', clauses: table.build(clauseNames.length), clauseNames };
}

/** A clause's name, or its keyword if it has none. */
export const clauseSpan = (clause: Clause) => (clause.label ? spanOf(clause.label) : keywordSpan(clause));
