import TinyQueue from 'tinyqueue';
import { EXPRESSION_ERROR, PROOF_TOLERANCE } from '../../numbers/rounding.js';
import type { Pricing } from '../../pricing/price.js';
import type { Proof } from './proof.js';
import type { Search } from './search.js';
import { isTimeToSplit, ownShare } from './split.js';

/** Once the waiting nodes fill this much memory, each is finished depth first. */
const MAX_BYTES = 2 ** 27;

/** A way to cut the teams into ever smaller sets, each with a bound. */
export interface Branching<Node extends { bound: number }> {
  roots(): Node[];
  /** Together they hold every team of the node that beats the cutoff and has not been offered. */
  children(node: Node): Node[];
  bytesOf(node: Node): number;
  /** For audits. Undefined where the node does not say. */
  holds(node: Node, pricing: Pricing): boolean | undefined;
}

/** Of the root without a node. */
function childrenOf<Node extends { bound: number }>(search: Search, branching: Branching<Node>, node?: Node): Node[] {
  const afterCut = search.incumbent.audit?.(search, (pricing) => !node || branching.holds(node, pricing) === true);
  const children = node ? branching.children(node) : branching.roots();
  afterCut?.((pricing) =>
    Math.max(...children.map((child) => (branching.holds(child, pricing) === false ? -Infinity : child.bound))),
  );
  return children;
}

/** Whatever is bounded by this can be skipped. Boxes would have to shrink to nothing to meet the search's own cutoff. */
export const boxCutoff = (search: Search): number => search.above(search.cutoff, PROOF_TOLERANCE / 10);

/** For audits: whether a total that was added up in floating point lies in a box. */
export const isWithin = (total: number, low: number, high: number): boolean =>
  Math.max(low - total, total - high) <= EXPRESSION_ERROR * Math.abs(total);

/** Branch and bound that takes the node with the highest bound, and now and then follows its better children down. */
export function* bestFirst<Node extends { bound: number }>(search: Search, branching: Branching<Node>): Proof {
  const byBound = (a: Node, b: Node) => b.bound - a.bound || 0;
  let waiting = new TinyQueue<Node>([], byBound);
  const diving = childrenOf(search, branching);
  const highest = () => diving.reduce((most, { bound }) => Math.max(most, bound), waiting.peek()?.bound ?? -Infinity);
  for (let [visits, bytes] = [0, 0]; diving.length + waiting.length > 0; visits++) {
    if (search.meter.isPauseDue) yield Math.max(highest(), boxCutoff(search));
    if (diving.length === 0 && isTimeToSplit(search, waiting.length)) {
      waiting = new TinyQueue(ownShare(search, waiting.data), byBound);
      bytes = waiting.data.reduce((total, node) => total + branching.bytesOf(node), 0);
    }
    if (diving.length === 0) bytes -= branching.bytesOf(waiting.peek() as Node);
    const node = (diving.pop() ?? waiting.pop()) as Node;
    if (node.bound <= boxCutoff(search)) continue;
    const children = childrenOf(search, branching, node).sort((a, b) => byBound(b, a));
    // Following the best child for a while finds teams long before the highest bounds would.
    const isPlunging = visits < 200 || visits % 1024 < 64;
    for (const [rank, child] of children.entries()) {
      if (bytes > MAX_BYTES / (search.part?.count ?? 1) || (isPlunging && rank === children.length - 1))
        diving.push(child);
      else {
        bytes += branching.bytesOf(child);
        waiting.push(child);
      }
    }
  }
  return boxCutoff(search);
}
