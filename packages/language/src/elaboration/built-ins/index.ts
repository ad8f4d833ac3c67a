import { mapCurves } from '@contract-lab/solver/numbers';
import { folding, quantifier } from './aggregates.js';
import { binomial, mod, round, unary } from './calculations.js';
import type { BuiltIn } from './call.js';
import { normal, random } from './random.js';
import { chanceAtLeast, top } from './ranked.js';
import { size } from './size.js';
import { count, distinct, mean } from './statistics.js';
import { present, split, unique } from './texts.js';

const BY_NAME = {
  size,
  ...mapCurves((_, name) => unary(name)),
  abs: unary('abs'),
  floor: unary('floor'),
  ceil: unary('ceil'),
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
  top,
  chance_at_least: chanceAtLeast,
  any: quantifier('or'),
  all: quantifier('and'),
  random,
  normal,
  unique,
  split,
  present,
};

export type FunctionName = keyof typeof BY_NAME;

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(Object.entries(BY_NAME));
