import { SetAlgebra } from '../values/sets.js';
import { conform, isList } from '../values/types.js';
import type { BuiltIn } from './call.js';

export const size: BuiltIn = {
  values: 1,
  compile({ context, node, values }) {
    const [code] = values((typed, tree) => {
      if (typed.type === 'rows') return (variables) => typed.code(variables).table.lines.length;
      if (isList(typed)) return (variables) => typed.code(variables).entries.size;
      const [set, algebra] = [conform(typed, tree, 'set'), new SetAlgebra(context, node)];
      return (variables) => algebra.size(set(variables));
    });
    return { type: 'number', code };
  },
};
