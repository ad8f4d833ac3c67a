import type { Team } from '../model/instance.js';
import type { Cursor } from '../rewards/cursor.js';
import type { Oracles } from './oracles.js';

/**
 * Algorithm 1 (Lemma 3.5). For an XOS f, 0 ≤ Ψ < f(T) and δ in (0, 1], finds U ⊆ T with
 * (1 − δ)Ψ ≤ f(U) ≤ Ψ + max f({i}), in which every member keeps at least δ of its marginal in T.
 */
export function scaleSet(oracles: Oracles, T: Team, psi: number, delta: number): Team {
  const sequence = eliminationOf(oracles, T);
  if (!(psi >= 0 && psi < sequence.value(0))) throw new RangeError('Algorithm 1 needs 0 ≤ Ψ < f(T).');
  if (!(delta > 0 && delta <= 1)) throw new RangeError('Algorithm 1 needs 0 < δ ≤ 1.');

  let jStar = 1;
  while (sequence.value(jStar) > psi) jStar++;
  let kStar = jStar;
  while (sequence.value(kStar) > (1 - delta) * sequence.value(jStar - 1)) kStar++;
  let tStar = jStar;
  for (let t = jStar; t <= kStar; t++) if (sequence.ratios[t] > sequence.ratios[tStar]) tStar = t;
  return sequence.set(tStar - 1);
}

/** T₀ ⊃ T₁ ⊃ … ⊃ ∅, worked out only as far as it is asked for. */
class Elimination {
  /** δₜ, from t = 1. */
  readonly ratios = [1];
  private readonly values: number[];
  private readonly removed: number[] = [];
  private readonly cursor: Cursor;
  private readonly T0: Team;
  /** By agent, the marginals in T₀. */
  private readonly originals: Float64Array;
  private readonly weakest: () => number;

  constructor(
    oracles: Oracles,
    readonly T: Team,
  ) {
    const cursor = oracles.cursor(T);
    const noise = 1e-14 * cursor.value();
    // T₀ is inclusion-wise minimal with f(T₀) = f(T).
    const T0 = T.filter((agent) => cursor.loss(agent) > noise || void cursor.remove(agent));
    this.T0 = T0;
    this.originals = new Float64Array(oracles.costs.length);
    for (const agent of T0) this.originals[agent] = cursor.loss(agent);
    this.weakest = cursor.ranking(T0, this.originals);
    this.values = [T0.length > 0 ? cursor.value() : 0];
    this.cursor = cursor;
  }

  /** f(Tₜ). */
  value(t: number): number {
    while (this.values.length <= t) this.step();
    return this.values[t];
  }

  set(t: number): Team {
    const gone = new Set(this.removed.slice(0, t));
    return this.T0.filter((agent) => !gone.has(agent));
  }

  /** Removes the agent who has kept the least of its marginal in T₀. */
  private step(): void {
    const { cursor } = this;
    const agent = this.weakest();
    this.ratios.push(cursor.loss(agent) / this.originals[agent]);
    cursor.remove(agent);
    this.values.push(this.removed.push(agent) < this.T0.length ? cursor.value() : 0);
  }
}

const latest = new WeakMap<Oracles, Elimination>();

/** The sequence does not depend on Ψ, and successive guesses often have the same T, so its queries are not repeated. */
function eliminationOf(oracles: Oracles, T: Team): Elimination {
  const known = latest.get(oracles);
  const sequence =
    known?.T.length === T.length && known.T.every((agent, k) => agent === T[k])
      ? known
      : new Elimination(oracles, [...T]);
  latest.set(oracles, sequence);
  return sequence;
}
