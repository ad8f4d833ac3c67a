import type { AdditiveReward } from '@contract-lab/solver/model';
import { type Column, ColumnBuilder, type Rows } from '@contract-lab/solver/numbers';
import type { AdditiveBody } from '../../generated/ast.js';
import type { Context } from '../context.js';
import { EntryTable } from '../entries.js';
import { Import } from '../tables/imports.js';

export function elaborateAdditive(context: Context, node: AdditiveBody): AdditiveReward {
  const width = context.agents.names.length;
  if (node.source) {
    const data = new Import(context, node.source);
    const agents = data.resolve(0, context.agents);
    // Where one sheet gives the agents and their values, its column is the reward as it stands.
    if (agents.length === width && agents.every((agent, row) => agent === row))
      return { kind: 'additive', values: data.sheet.numbers as Column };
    return { kind: 'additive', values: spread(data.matrix(new Int32Array(agents.length), agents, 1, width), width) };
  }
  const table = new EntryTable(context, {
    namespace: context.agents,
    areShares: false,
    describe: (_, agent) => `The value of ${agent}`,
    place: () => 'this reward',
  });
  table.compile(node.entries, []).fill(0, []);
  return { kind: 'additive', values: spread(table.build(1), width) };
}

/** A matrix of one row, with its zeros written out. */
export function spread(row: Rows, width: number): Column {
  const values = new ColumnBuilder(width);
  row.columns.forEach((agent, entry) => {
    values.copy(agent, row.values, entry);
  });
  return values.build();
}
