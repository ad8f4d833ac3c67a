import { fullText, type Real, real } from '@contract-lab/solver/numbers';
import { fail } from '../../base/problems.js';
import { Residual } from '../residuals.js';
import { numberOrText } from '../values/types.js';
import type { BuiltIn } from './call.js';

type Key = Real | string;

const drawing = (draw: (keys: Key[]) => Real): BuiltIn => ({
  values: Infinity,
  compile({ context, node, values }) {
    const keys = values((typed, tree) => {
      const code = numberOrText(context, typed, tree);
      return (variables) => {
        const key = code(variables);
        if (typeof key === 'object') context.fractionalSeeds++;
        if (typeof key === 'string' || (!(key instanceof Residual) && real.isExact(key))) return key;
        return fail(
          'type-mismatch',
          tree,
          `${node.name} takes names, text and exact numbers that do not depend on the team.`,
        );
      };
    });
    return { type: 'number', code: (variables) => draw(keys.map((key) => key(variables))) };
  },
});

export const random = drawing(randomOf);

/** Box and Muller's transform, rounded to a multiple of 1e-6. It is independent of `random` with the same arguments. */
export const normal = drawing((keys) => {
  const [radius, angle] = ['radius', 'angle'].map((part) => real.toNumber(randomOf([...keys, part])) + 5e-7);
  return real.divide(Math.round(1e6 * Math.sqrt(-2 * Math.log(radius)) * Math.cos(2 * Math.PI * angle)) || 0, 1e6);
});

/**
 * A multiple of 1e-6 in [0, 1) from the exact text of its arguments. Saved files rest on these values, so the hash, which
 * is FNV-1a with a 32-bit finalizer after each argument, must never change.
 */
function randomOf(keys: Key[]): Real {
  let hash = 0x811c9dc5;
  for (const key of keys) {
    const text = typeof key === 'string' ? `'${key}` : fullText(key);
    for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return real.divide(Math.floor(((hash >>> 0) * 1e6) / 2 ** 32), 1e6);
}
