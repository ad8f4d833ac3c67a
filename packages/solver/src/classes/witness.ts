import type { Instance, Team } from '../model/instance.js';
import { setText } from '../model/wording.js';
import { add, isExact, max, multiply, type Real, sign, subtract, sureSign, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { exactText, showReal } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';
import type { Flaw } from './outcome.js';

/** A counterexample: the sets and agents involved, with all the numbers needed to check it. */
export interface Witness {
  kind: Flaw['kind'];
  agents: string[];
  sets: WitnessSet[];
}

export interface WitnessSet {
  team: string[];
  /** f of the team. */
  value: number;
  valueExact: string | null;
  /** In a fractional cover, or of the element that just this team would cover. */
  weight?: number;
  weightExact?: string | null;
}

const MAX_PARTS_SHOWN = 8;

/** Nobody can compare two long fractions by eye, yet they may differ only past the decimals. So it gives both. */
function shown(x: Real): string {
  const text = showReal(x);
  return /\/\d{4}/.test(text) ? `${text} (≈${Number(toNumber(x).toPrecision(6))})` : text;
}

/** Checks a flaw against f itself and puts it in words. Returns undefined if it was only rounding noise. */
export function confirm(instance: Instance, flaw: Flaw): { witness: Witness; sentence: string } | undefined {
  const reward = rewardFunction(instance);
  const witness: Witness = { kind: flaw.kind, agents: [], sets: [] };
  const names = (team: Team) => [...team].sort((a, b) => a - b).map((agent) => instance.agents[agent]);
  const set = (team: Team) => setText(names(team));
  let magnitude = 0;
  /** Each value and agent that the argument uses joins the witness. */
  const f = (team: Team, weight?: Real) => {
    const value = reward.value(team);
    const weighted = weight !== undefined && { weight: toNumber(weight), weightExact: exactText(weight) };
    witness.sets.push({ team: names(team), value: toNumber(value), valueExact: exactText(value), ...weighted });
    magnitude = Math.max(magnitude, toNumber(value));
    return value;
  };
  const named = (agent: number) => witness.agents[witness.agents.push(instance.agents[agent]) - 1];
  const given = (larger: Real, smaller: Real, sentence: string) => {
    const excess = subtract(larger, smaller);
    const isClear = sureSign(excess) > 0 && (isExact(excess) || toNumber(excess) > 1e-14 * magnitude);
    return isClear ? { witness, sentence } : undefined;
  };

  switch (flaw.kind) {
    case 'not-normalized': {
      const value = f([]);
      return given(value, 0, `the empty team is worth ${shown(value)}, not 0`);
    }
    case 'not-monotone': {
      const [before, after] = [f(flaw.base), f([...flaw.base, flaw.agent])];
      return given(
        before,
        after,
        `adding ${named(flaw.agent)} to ${set(flaw.base)} lowers the reward from ${shown(before)} to ${shown(after)}`,
      );
    }
    case 'rising-marginal':
    case 'falling-marginal': {
      const larger = [...flaw.base, flaw.other];
      const [first, second] = [flaw.base, larger].map((team) => {
        const without = f(team);
        return subtract(f([...team, flaw.agent]), without);
      });
      const sentence = `${named(flaw.agent)} adds ${shown(first)} to ${set(flaw.base)} but ${shown(second)} to ${set(larger)}`;
      named(flaw.other);
      return flaw.kind === 'rising-marginal' ? given(second, first, sentence) : given(first, second, sentence);
    }
    case 'triple': {
      const [i, j, k] = flaw.agents;
      flaw.agents.forEach(named);
      const splits = [
        [i, j, k],
        [i, k, j],
        [j, k, i],
      ].map(([a, b, c]) => {
        const [pair, single] = [
          [...flaw.base, a, b],
          [...flaw.base, c],
        ];
        const total = add(f(pair), f(single));
        return { total, text: `f(${set(pair)}) + f(${set(single)}) = ${shown(total)}` };
      });
      return given(
        splits[0].total,
        max(splits[1].total, splits[2].total),
        `${splits[0].text} is more than both ${splits[1].text} and ${splits[2].text}`,
      );
    }
    case 'pair': {
      const [first, second, union] = [f(flaw.first), f(flaw.second), f([...new Set([...flaw.first, ...flaw.second])])];
      const apart = `${set(flaw.first)} and ${set(flaw.second)} are worth ${shown(first)} + ${shown(second)} apart`;
      return given(union, add(first, second), `${apart} but ${shown(union)} together`);
    }
    case 'fractional-cover': {
      const value = f(flaw.team);
      const worth = sum(flaw.cover.map(({ team, weight }) => multiply(weight, f(team, weight))));
      const parts = flaw.cover
        .slice(0, MAX_PARTS_SHOWN)
        .map(({ team, weight }) => `${showReal(weight)} × ${set(team)}`);
      if (flaw.cover.length > parts.length) parts.push(`${flaw.cover.length - parts.length} more sets`);
      return given(
        value,
        worth,
        `${set(flaw.team)} is worth ${shown(value)}, but its fractional cover ${parts.join(' + ')} is worth only ${shown(worth)}`,
      );
    }
    case 'negative-weight': {
      f(flaw.team, flaw.weight);
      const sentence = `the element covered by exactly ${set(flaw.team)} would need the weight ${shown(flaw.weight)}`;
      return sign(flaw.weight) < 0 ? { witness, sentence } : undefined;
    }
  }
}
