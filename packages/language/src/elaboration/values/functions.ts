import { LIMITS } from '../../base/limits.js';
import { Fault, fail, spanOf } from '../../base/problems.js';
import { count, listed } from '../../base/words.js';
import type { FunctionDeclaration, Use } from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { structure } from '../../syntax/precedence.js';
import { Residual, TOO_MANY_TERMS } from '../residuals.js';
import type { Scope } from '../scope/scope.js';
import type { Binders, Infer, Type, Typed } from './types.js';

/** The user's own functions. A body is checked once for each list of types that it is called with. */
export class Functions {
  private readonly bodies = new Map<FunctionDeclaration, Map<string, Typed | undefined>>();
  private readonly underWay: FunctionDeclaration[] = [];

  constructor(private readonly scope: Scope) {}

  compileCall(declaration: FunctionDeclaration, call: Use, binders: Binders, infer: Infer): Typed {
    const { scope } = this;
    const { parameters } = declaration;
    scope.occurrences.push({ kind: 'function', node: call, declares: false });
    scope.definitions.used.add(declaration);
    const looped = call.arguments.find(({ loops }) => loops.length > 0);
    if (looped)
      fail(
        'type-mismatch',
        looped.loops[0],
        `${shownName(call.name)} takes no loop. Put the loop in sum(…) or in a set.`,
      );
    if (call.arguments.length !== parameters.length) {
      const names = listed(
        parameters.map(({ name }) => name),
        8,
      );
      fail(
        'type-mismatch',
        call,
        `${shownName(call.name)} takes ${count(parameters.length, 'value')} (${names}), but gets ${call.arguments.length}.`,
      );
    }
    const values = call.arguments.map(({ value }) => infer(structure(value), binders));
    const body = this.bodyFor(
      declaration,
      values.map(({ type }) => type),
      infer,
      call,
    );
    return {
      type: body.type,
      code(variables) {
        scope.spend(1, call);
        const result = body.code(values.map(({ code }) => code(variables)));
        // A parameter that is used twice shares its term, so a few calls can stand for a vast formula.
        if (result instanceof Residual && result.size > LIMITS.formulaTerms)
          fail('limit-entries', call, TOO_MANY_TERMS);
        return result;
      },
    } as Typed;
  }

  /** Resolves the names in the functions that nothing calls. */
  checkRest(infer: Infer): void {
    for (const node of this.scope.definitions.byName.values()) {
      if (node.$type === 'FunctionDeclaration' && !this.bodies.has(node))
        this.scope.attempt(() =>
          this.bodyFor(
            node,
            node.parameters.map(() => 'any'),
            infer,
          ),
        );
    }
  }

  private bodyFor(node: FunctionDeclaration, types: Type[], infer: Infer, call?: Use): Typed {
    const { scope, underWay } = this;
    if (underWay.includes(node))
      fail(
        'cycle',
        call ?? node,
        `${shownName(node.name)} calls itself, which a function may not. Use a loop, as in sum(… for i in 1..n).`,
      );
    if (underWay.length >= LIMITS.nesting / 2)
      fail(
        'limit-nesting',
        call ?? node,
        `This passes the limit of ${LIMITS.nesting / 2} functions that call one another. Join some of them.`,
      );
    const known = this.bodies.get(node) ?? new Map<string, Typed | undefined>();
    this.bodies.set(node, known);
    if (!known.has(types.join())) {
      scope.spend(spanOf(node).end - spanOf(node).offset + 100, call ?? node);
      known.set(types.join(), undefined);
      underWay.push(node);
      try {
        known.set(types.join(), infer(structure(node.value), this.bindersOf(node, types)));
      } catch (error) {
        if (call && error instanceof Fault && error.problem?.code === 'type-mismatch')
          error.problem.related ??= [{ span: spanOf(call), message: 'In this call' }];
        throw error;
      } finally {
        underWay.pop();
      }
    }
    const body = known.get(types.join());
    if (!body) throw new Fault();
    return body;
  }

  private bindersOf({ parameters }: FunctionDeclaration, types: Type[]): Binders {
    return parameters.map((node, k) => {
      if (parameters.findIndex(({ name }) => name === node.name) < k)
        fail('duplicate', nameSpan(node), `There is already a parameter ${shownName(node.name)}. Rename one of them.`);
      this.scope.occurrences.push({ kind: 'variable', node, declares: true, binder: node });
      return { node, name: node.name, type: types[k] };
    });
  }
}
