import { clipped } from '../base/words.js';
import { label } from '../data/layout.js';
import type { Context } from '../elaboration/context.js';
import { optionOf, requestOf } from '../elaboration/tables/data-requests.js';
import { keywordSpan } from '../syntax/names.js';
import { sourceName } from './provenance.js';

/** A matrix takes every column of its sheet but the costs, also one that was put there to describe the agents. */
export function checkSharedColumns(context: Context): void {
  for (const { node, sheet } of context.links) {
    if (!sheet || !optionOf(node, 'wide') || requestOf(node).hasWeights) continue;
    const attributes = context.links
      .filter((other) => requestOf(other.node).schema === 'costs' && sourceName(other.node) === sourceName(node))
      .flatMap((other) => [...other.attributes].filter((column) => !other.sheet?.used.includes(column)));
    const column = attributes.find(
      (each) => sheet.used.includes(each) && each > sheet.used[0] && label(sheet.header[each]) !== 'action',
    );
    if (column === undefined) continue;
    const noun = requestOf(node).schema === 'clauses' ? 'a clause' : 'an element';
    context.doubt({
      code: 'shared-column',
      span: keywordSpan(node),
      message: `${clipped(node.path)}: the column "${clipped(sheet.header[column])}" is read as an attribute of the agents, and also as ${noun}. If it is not one, keep the agents on a sheet of their own.`,
    });
  }
}
