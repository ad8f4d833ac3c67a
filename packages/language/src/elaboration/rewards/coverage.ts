import type { CoverageReward } from '@contract-lab/solver/model';
import { ColumnBuilder } from '@contract-lab/solver/numbers';
import type { CoverageBody, DataPath } from '../../generated/ast.js';
import { shownName } from '../../syntax/names.js';
import { Loops, rehearsed } from '../compiler/loops.js';
import { compileReference } from '../compiler/references.js';
import type { Context } from '../context.js';
import { declare, declareImported } from '../declarations.js';
import { EntryTable } from '../entries.js';
import { Import } from '../tables/imports.js';
import type { Variables } from '../values/types.js';

export function elaborateCoverage(context: Context, node: CoverageBody): CoverageReward {
  if (node.source) return importCoverage(context, node, node.source);
  const { agents, elements } = context;
  const amounts = node.elements.map((element) => declare(context, element));
  elements.isOpen = false;
  const weights = new ColumnBuilder(elements.names.length);
  for (const fill of amounts) context.attempt(() => fill(weights));

  const table = new EntryTable(context, {
    namespace: elements,
    areShares: true,
    describe: (agent, element) => `The probability that ${shownName(agents.names[agent])} covers ${element}`,
    place: (agent) => `what ${shownName(agents.names[agent])} covers`,
  });
  for (const line of node.lines) {
    context.attempt(() => {
      const variables: Variables = [];
      const loops = new Loops(context, line.loops, []);
      const agent = compileReference(context, agents, line.agent, loops.binders);
      const targets = table.compile(line.targets, loops.binders);
      if (line.loops.length > 0) rehearsed(context, () => loops.rehearse(variables, () => targets.rehearse(variables)));
      loops.forEach(variables, () => {
        const number = agent(variables);
        context.origins.covers.set(number, line);
        targets.fill(number, variables);
      });
    });
  }
  return {
    kind: 'coverage',
    elements: elements.names,
    weights: weights.build(),
    reach: table.build(agents.names.length),
  };
}

/** Without a file of weights, the elements are those that are reached, each of weight 1. */
function importCoverage(context: Context, node: CoverageBody, source: DataPath): CoverageReward {
  const { agents, elements } = context;
  const fill = node.weights && declareImported(context, elements, node, node.weights);
  const data = new Import(context, source);
  if (!fill) {
    elements.declare(node, source, true, () => {
      elements.addList(data.sheet.names[1].distinct);
    });
  }
  const weights = new ColumnBuilder();
  for (const _ of elements.names) weights.push(1);
  fill?.(weights);
  const reach = data.matrix(
    data.resolve(0, agents),
    data.resolve(1, elements),
    agents.names.length,
    elements.names.length,
  );
  return { kind: 'coverage', elements: elements.names, weights: weights.build(), reach };
}
