import type { Team } from '@contract-lab/solver';
import { completeTable, MAX_TABLE_AGENTS, type Owners, setText, type TableReward } from '@contract-lab/solver/model';
import { ColumnBuilder, realAt } from '@contract-lab/solver/numbers';
import { Fault, fail, spanOf } from '../../base/problems.js';
import { count, joined } from '../../base/words.js';
import type { TableBody, TableRow } from '../../generated/ast.js';
import { keywordSpan } from '../../syntax/names.js';
import { compile, compileNumber } from '../compiler/compile.js';
import { Loops } from '../compiler/loops.js';
import type { Context } from '../context.js';
import { insertAfter, removeFix, writeReal, writeSet } from '../fixes.js';
import { checkAmount } from '../values/amounts.js';
import type { Variables } from '../values/types.js';

const MAX_ROWS_ADDED = 4096;

export function elaborateTable(context: Context, node: TableBody, owners?: Owners): TableReward {
  const { names } = context.agents;
  /** In order of first mention, which numbers the bits until all are known. */
  const mentioned: number[] = [];
  const values = new ColumnBuilder(1);
  const origins: (TableRow | undefined)[] = [undefined];
  const indexOf = (team: Team, row: TableRow) => {
    for (const agent of team.filter((member) => !mentioned.includes(member))) {
      if (mentioned.length === MAX_TABLE_AGENTS) {
        fail(
          'limit-table',
          row.set,
          `This passes the limit of ${MAX_TABLE_AGENTS} agents in a table. Use a formula or another kind of reward.`,
        );
      }
      mentioned.push(agent);
    }
    while (values.length < 2 ** mentioned.length) {
      values.push(0);
      origins.push(undefined);
    }
    return team.reduce((index, agent) => index | (1 << mentioned.indexOf(agent)), 0);
  };

  const elaborateRow = (row: TableRow) => {
    const variables: Variables = [];
    const loops = new Loops(context, row.loops, []);
    const set = compile(context, row.set, loops.binders, 'set');
    const value = compileNumber(context, row.value, loops.binders);
    loops.forEach(variables, () => {
      const team = set(variables).members();
      const shown = () => setText(team.map((agent) => names[agent]));
      const index = indexOf(team, row);
      const earlier = origins[index];
      if (earlier) {
        fail('duplicate', row.set, `The table has two rows for ${shown()}. Keep one of them.`, {
          related: [{ span: spanOf(earlier), message: 'The first row' }],
          fixes: () => (row.loops.length > 0 ? [] : [removeFix(row, 'Remove the duplicate row')]),
        });
      }
      origins[index] = row;
      values.set(
        index,
        checkAmount(value(variables), row.value, () => `The value of ${shown()}`),
      );
    });
    return true;
  };
  // After a row that failed, a missing one is probably the same mistake.
  if (!node.rows.map((row) => context.attempt(() => elaborateRow(row))).every(Boolean)) throw new Fault();

  const teamAt = (index: number) =>
    mentioned
      .filter((_, bit) => index & (1 << bit))
      .sort((a, b) => a - b)
      .map((agent) => names[agent]);
  const { column, missing } = completeTable(mentioned, values, (index) => origins[index] !== undefined, owners);
  if (missing.length > 0) {
    const some = joined(
      missing.slice(0, 4).map((index) => setText(teamAt(index))),
      4,
      missing.length,
    );
    fail(
      'missing-rows',
      keywordSpan(node),
      `The table lacks ${count(missing.length, 'row')}: ${some}. Give every non-empty set of its agents a value.`,
      {
        fixes() {
          if (missing.length > MAX_ROWS_ADDED) return [];
          // Each starts at the least value that keeps the table monotone.
          const floors = column.floats;
          const sources = [...floors.keys()];
          for (const index of missing) {
            for (const bit of mentioned.keys())
              if (floors[sources[index & ~(1 << bit)]] > floors[sources[index]])
                sources[index] = sources[index & ~(1 << bit)];
          }
          const lines = missing.map(
            (index) => `${writeSet(teamAt(index))}: ${writeReal(realAt(column, sources[index]))}`,
          );
          return [
            {
              title: `Add the ${count(missing.length, 'missing row')}`,
              edits: [insertAfter(node.rows[node.rows.length - 1], lines)],
            },
          ];
        },
      },
    );
  }
  context.origins.rowOf = (team) =>
    origins[
      indexOf(
        team.filter((agent) => mentioned.includes(agent)),
        node.rows[0],
      )
    ];

  const agents = [...mentioned].sort((a, b) => a - b);
  const bits = agents.map((agent) => 1 << mentioned.indexOf(agent));
  const sorted = new ColumnBuilder();
  for (let index = 0; index < values.length; index++) {
    sorted.push(
      realAt(
        column,
        bits.reduce((mask, bit, k) => (index & (1 << k) ? mask | bit : mask), 0),
      ),
    );
  }
  return { kind: 'table', agents, values: sorted.build() };
}
