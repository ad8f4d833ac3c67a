import type { RankedName } from '../../model/term.js';
import { CHANCE_AT_LEAST } from './chance.js';
import type { Ranked } from './ranked.js';
import { TOP } from './top.js';

export const RANKED: Record<RankedName, Ranked> = { top: TOP, chance_at_least: CHANCE_AT_LEAST };

export const isRankedName = (name: string): name is RankedName => Object.hasOwn(RANKED, name);
