import { type Span, spanOf } from '../../base/problems.js';
import { type Conditional, isChain } from '../../generated/ast.js';
import { sourceOf } from '../fixes.js';
import type { Reporter } from '../reporter.js';

const bracket = ({ offset, end }: Span) => [
  { offset, end: offset, text: '(' },
  { offset: end, end, text: ')' },
];

/** Warns where a term on a line of its own joins the `else` above it, though it looks as if it followed the whole `if`. */
export function doubtOpenElse(reporter: Reporter, node: Conditional): void {
  const { otherwise } = node;
  if (!isChain(otherwise)) return;
  const text = sourceOf(node);
  const breaksBetween = (before: Span, after: Span) => /[\r\n]/.test(text.slice(before.end, after.offset));
  const operands = otherwise.operands.map(spanOf);
  // A value that starts below its `else` is laid out as a block, and so are the lines after it.
  if (/[\r\n]\s*$/.test(text.slice(spanOf(node.results[node.results.length - 1]).end, operands[0].offset))) return;
  const at = otherwise.operators.findIndex(
    (operator, k) => /^[-+*/]$/.test(operator) && breaksBetween(operands[k], operands[k + 1]),
  );
  if (at < 0) return;
  reporter.doubt({
    code: 'open-else',
    span: { offset: operands[at + 1].offset, end: spanOf(otherwise).end },
    message:
      "This continues the 'else' above it, so it counts only when the condition fails. Put brackets around the whole 'if', or around all that follows 'else'.",
    fixes: () => [
      {
        title: "End the 'if' before this line",
        edits: bracket({ offset: spanOf(node).offset, end: operands[at].end }),
      },
      { title: "Keep this line in the 'else'", edits: bracket(spanOf(otherwise)) },
    ],
  });
}
