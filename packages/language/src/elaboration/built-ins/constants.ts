import { real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import type { Context } from '../context.js';
import { everybody } from '../values/sets.js';
import type { Typed } from '../values/types.js';

const PI = real.approximate(Math.PI);

/** The built-in names that take no arguments. */
export const CONSTANTS = new Map<string, (context: Context, at: AstNode) => Typed>([
  ['agents', (context, at) => ({ type: 'set', code: () => everybody(context, at) })],
  ['pi', () => ({ type: 'number', code: () => PI })],
]);
