import { fullText } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import { isMissingValue } from '../../data/doubts/missing.js';
import { TextJoin } from '../doubts/text-join.js';
import { Residual } from '../residuals.js';
import { type Cell, valueCell } from '../scope/cell.js';
import { List } from '../values/lists.js';
import { numberOrText, type Variables } from '../values/types.js';
import { type BuiltIn, ofType } from './call.js';

/** The different values, in order of first appearance. */
export const unique: BuiltIn = {
  values: 0,
  hasTerms: true,
  compile({ context, node, terms }) {
    const refuse = () =>
      fail(
        'type-mismatch',
        node,
        'A list cannot depend on the team. To count values, write distinct(x.dept for x in S).',
      );
    const spellings = context.watcherAt(node, () => new TextJoin(node));
    const steps = terms((typed, tree) => {
      if (typed.type === 'cell') return typed.code;
      const code = numberOrText(context, typed, tree);
      return (variables): Cell => {
        const value = code(variables);
        return value instanceof Residual ? refuse() : valueCell(value, node);
      };
    });
    const code = (variables: Variables) => {
      const cells = new Map<string, Cell>();
      steps(variables, (guard, term) => {
        const cell = term(variables);
        const number = cell.isStoredText ? undefined : cell.maybeNumber();
        if (guard !== true || number instanceof Residual) return refuse();
        const key = number === undefined ? cell.text() : fullText(number);
        if (number === undefined) spellings.meet(key, cell);
        if (!cells.has(key)) cells.set(key, cell);
      });
      return List.of(node, cells.values());
    };
    return { type: 'cells', code };
  },
};

/** The parts of a text, trimmed, and without the empty ones. */
export const split: BuiltIn = {
  values: 2,
  usage: "a text and what separates its parts, as in split(x.position, '/')",
  compile({ node, values }) {
    const [text, separator] = values((typed, tree) =>
      typed.type === 'cell' ? (variables) => typed.code(variables).text(true) : ofType('text')(typed, tree),
    );
    const code = (variables: Variables) => {
      const mark = separator(variables) || fail('type-mismatch', node.arguments[1], 'The separator cannot be empty.');
      const parts = text(variables)
        .split(mark)
        .map((part) => part.trim());
      return List.of(node, parts.filter(Boolean));
    };
    return { type: 'texts', code };
  },
};

export const present: BuiltIn = {
  values: 1,
  usage: 'one attribute, as in present(x.rating)',
  compile({ values }) {
    const [cellOf] = values(ofType('cell'));
    const code = (variables: Variables) => {
      const cell = cellOf(variables);
      return cell.isPresent?.() ?? (cell.text() !== '' && !isMissingValue(cell.text()));
    };
    return { type: 'condition', code };
  },
};
