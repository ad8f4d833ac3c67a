import { fail } from '../base/problems.js';
import type { Reference, Use } from '../generated/ast.js';
import { type Binders, type Context, MANY, type Occurrence } from './context.js';
import { compile, type Variables } from './expressions/compile.js';
import type { Namespace } from './namespace.js';

/** Evaluates a name with its indices, to `ana` or `a[3]`. */
export function compileName(
  context: Context,
  node: Reference | Use,
  binders: Binders,
): (variables: Variables) => string {
  if (node.indices.length === 0) return () => node.name;
  const indices = node.indices.map((index) => {
    const code = compile(context, index, binders, 'number');
    return (variables: Variables) => {
      const value = code(variables);
      const whole = typeof value === 'number' ? value : context.residuals.apply('whole', [value], index);
      return typeof whole === 'number'
        ? whole
        : fail('type-mismatch', index, 'An index must be a whole number that does not depend on the team.');
    };
  });
  if (indices.length === 1) return (variables) => `${node.name}[${indices[0](variables)}]`;
  return (variables) => `${node.name}[${indices.map((index) => index(variables)).join(',')}]`;
}

/** Evaluates a reference to the number of an agent or element. */
export function compileReference(context: Context, namespace: Namespace, node: Reference | Use, binders: Binders) {
  const occurrence: Occurrence = { kind: namespace.kind, node, declares: false, target: undefined };
  context.occurrences.push(occurrence);
  const name = compileName(context, node, binders);
  return (variables: Variables): number => {
    const number = namespace.resolve(name(variables), node);
    occurrence.target = (occurrence.target ?? number) === number ? number : MANY;
    return number;
  };
}
