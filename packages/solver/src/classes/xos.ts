import type { Clock } from '../model/clock.js';
import type { Team } from '../model/instance.js';
import { add, gcd, type Real, ratio } from '../numbers/real.js';
import { fullText } from '../numbers/text.js';
import type { Grid } from '../rewards/grid.js';
import { loadHighs, PackingProgram } from './linear-program.js';
import { MAX_PROOF_SIZE, OUT_OF_TIME, type Outcome, type Proof, TOO_LONG } from './outcome.js';
import { type Cover, type Support, SupportProblem } from './support.js';
import type { Scaled, Values } from './values.js';

/** In agents, over all its sets. */
const MAX_COVER_SIZE = 10_000_000;

/**
 * A normalized, monotone f is XOS when every team has a support, and by duality a team without one has a fractional
 * cover that is worth less than it. Large teams go first, since one support serves all the sets on which it is tight.
 */
export async function checkXos(f: Values, clock: Clock): Promise<Outcome> {
  const { grid } = f;
  const scaled = f.scaled();
  if (!scaled) return TOO_LONG;
  // HiGHS only saves time, so the check goes on without it where it cannot be loaded.
  const highs = await loadHighs().catch(() => undefined);
  const program = highs && new PackingProgram(highs);
  const solve = (team: number) => new SupportProblem(f, scaled, team).solve(program);
  try {
    const supported = new Uint8Array(grid.size);
    const supports: { team: number; support: Support }[] = [];
    for (let team = grid.size - 1; team > 0; team--) {
      if (supported[team]) continue;
      if (clock.expired()) return OUT_OF_TIME;
      const answer = solve(team);
      if ('parts' in answer) return refutation(grid, ...shrink(grid, team, answer, solve, clock));
      for (const set of answer.tight) supported[set] = 1;
      supports.push({ team, support: answer });
    }
    return { holds: true, proof: () => clausesOf(grid, scaled, supports) };
  } finally {
    program?.dispose();
  }
}

/** A small counterexample is easier to read. */
function shrink(
  grid: Grid,
  start: number,
  first: Cover,
  solve: (team: number) => Support | Cover,
  clock: Clock,
): [number, Cover] {
  let [team, cover] = [start, first];
  for (const [axis, stride] of grid.strides.entries()) {
    for (let step = grid.counts(team)[axis]; step > 0 && !clock.expired(); ) {
      const answer = team > step * stride ? solve(team - step * stride) : undefined;
      if (answer && 'parts' in answer) [team, cover] = [team - step * stride, answer];
      else step >>= 1;
      step = Math.min(step, grid.counts(team)[axis]);
    }
  }
  return [team, cover];
}

/** A part that takes k of a type's n agents is rotated through them, which covers each of them equally. */
function refutation(grid: Grid, index: number, { parts, denominator }: Cover): Outcome {
  const whole = grid.counts(index);
  const cover = new Map<string, { team: Team; weight: Real }>();
  let written = 0;
  for (const part of parts) {
    const counts = grid.counts(part.index);
    const periods = counts.map((count, axis) =>
      count === 0 ? 1n : BigInt(whole[axis]) / gcd(BigInt(whole[axis]), BigInt(count)),
    );
    const turns = periods.reduce((all, period) => (all * period) / gcd(all, period), 1n);
    written += Number(turns) * counts.reduce((a, b) => a + b);
    if (written > MAX_COVER_SIZE)
      return { undecided: 'a fractional cover seems to refute it, but is too large to write out and check' };
    for (let turn = 0; turn < turns; turn++) {
      const steps = counts.flatMap((count, axis) =>
        Array.from({ length: count }, (_, k) => grid.step(axis, (turn * count + k) % whole[axis])),
      );
      const team = steps.flat().sort((a, b) => a - b);
      const weight = add(cover.get(team.join())?.weight ?? 0, ratio(part.weight, denominator * turns));
      cover.set(team.join(), { team, weight });
    }
  }
  return { flaw: { kind: 'fractional-cover', team: grid.team(whole), cover: [...cover.values()] } };
}

function clausesOf(grid: Grid, scaled: Scaled, supports: { team: number; support: Support }[]): Proof | undefined {
  const clauses = new Map<string, [number, Real][]>();
  const axisOf = new Map(
    grid.sizes.flatMap((size, axis) => Array.from({ length: size }, (_, k) => [grid.step(axis, k)[0], axis])),
  );
  for (const { team, support } of supports) {
    const priceOf = (axis: number) => support.prices.get(axis) ?? 0n;
    const weights = grid.sizes.map((_, axis) => scaled.unscale(priceOf(axis), support.denominator));
    const counts = grid.counts(team).map((count, axis) => (priceOf(axis) > 0n ? count : 0));
    for (const members of grid.teamsLike(counts)) {
      const clause = members.map((agent): [number, Real] => [agent, weights[axisOf.get(agent) as number]]);
      clauses.set(clause.map(([agent, weight]) => `${agent}:${fullText(weight)}`).join(), clause);
      if (clauses.size > MAX_PROOF_SIZE) return undefined;
    }
  }
  return { clauses: clauses.size > 0 ? [...clauses.values()] : [[]] };
}
