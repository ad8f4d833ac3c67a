import { folding, quantifier } from './aggregates.js';
import { binomial, mod, round, unary } from './calculations.js';
import type { BuiltIn } from './call.js';
import { random } from './random.js';
import { size } from './size.js';
import { count, distinct, mean } from './statistics.js';

const BY_NAME = {
  size,
  sqrt: unary('sqrt'),
  abs: unary('abs'),
  floor: unary('floor'),
  ceil: unary('ceil'),
  log: unary('log'),
  exp: unary('exp'),
  round,
  mod,
  binomial,
  sum: folding('add'),
  product: folding('multiply'),
  min: folding('min'),
  max: folding('max'),
  mean,
  count,
  distinct,
  any: quantifier('or'),
  all: quantifier('and'),
  random,
};

export type FunctionName = keyof typeof BY_NAME;

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(Object.entries(BY_NAME));
