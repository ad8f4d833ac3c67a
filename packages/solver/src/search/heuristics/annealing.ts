import type { Search } from '../core/search.js';
import type { Crew } from './crew.js';
import { type Merit, Needs } from './merit.js';
import { MOVE_KINDS, type Moves } from './moves.js';

/** Some moves are measured in full however they look, to keep the glance honest. */
const FULL_PART = 0.04;
/** A glance spares little in a smaller team. */
const MIN_GLANCED = 5;
const FINE_EVERY = 8;
const MOVE_STEPS = 30;

/** What a glance has missed so far, for one kind of move: a line in the reward's change, and the most above it of late. */
class Oversight {
  private xy = 0;
  private xx = 1e-300;
  private margin = 0;
  private samples = 0;

  most(change: number): number {
    return this.samples < 8 ? Infinity : (this.xy / this.xx) * change + this.margin;
  }

  learn(change: number, missed: number): void {
    if (!Number.isFinite(change + missed)) return;
    const residual = missed - (this.xy / this.xx) * change;
    this.margin = Math.max(0.98 * this.margin, this.samples++ > 0 ? Math.min(1, residual) : 0);
    this.xy = 0.99 * this.xy + change * Math.max(-1, Math.min(1, missed));
    this.xx = 0.99 * this.xx + change * change + 1e-300;
  }
}

/**
 * Simulated annealing on a crew. Most moves are bad, and show it at a glance that leaves the shares of those who stay as
 * they were. Only the others have every share worked out.
 */
export class Annealing {
  private readonly oversights = Array.from({ length: MOVE_KINDS }, () => new Oversight());
  /** Of the crew as it stands between moves. */
  private shares: Float64Array;
  private readonly needs = new Needs();
  private readonly glanced = new Needs();
  private readonly touched: number[] = [];

  constructor(
    private readonly search: Search,
    private readonly crew: Crew,
    private readonly merit: Merit,
    private readonly moves: Moves,
  ) {
    this.shares = merit.shares.slice();
  }

  /** The temperatures are parts of what an average member brings. */
  *cool(count: number, hot: number, cold: number): Generator<void, void> {
    const { crew, merit, moves } = this;
    const { meter } = this.search;
    let current = merit.measure();
    this.keep();
    for (let move = 0; move < count; move++) {
      if (meter.isPauseDue) yield;
      if (move % FINE_EVERY === 0 && current > -Infinity) {
        merit.adaptFines(this.needs);
        current = merit.of(this.needs);
      }
      const temperature = (hot * (cold / hot) ** (move / count)) / (crew.payees.size + 1);
      const least = current + temperature * Math.log(moves.random.next());
      current = this.tryMove(least) ?? current;
    }
  }

  /** Returns the merit if the move is taken. */
  private tryMove(least: number): number | undefined {
    const { crew, merit, moves, glanced, touched } = this;
    const oversight = this.oversights[moves.propose()];
    const { agents } = moves;
    this.search.meter.spend(MOVE_STEPS);
    if (agents.length === 0) return undefined;
    const before = crew.reward;
    glanced.copy(this.needs);
    touched.length = 0;
    for (const agent of agents) if (!touched.includes(crew.payeeOf[agent])) touched.push(crew.payeeOf[agent]);
    for (const payee of touched) if (crew.payees.has(payee)) this.count(payee, this.shares[payee], -1);
    for (const agent of agents) crew.flip(agent);

    let result = -Infinity;
    if (crew.payees.size < MIN_GLANCED || least === -Infinity) result = merit.measure(least);
    else {
      const change = Math.log(crew.reward / before);
      for (const payee of touched) if (crew.payees.has(payee)) this.count(payee, crew.need(payee, crew.reward), 1);
      const glance = merit.of(glanced);
      const isSample = moves.random.next() < FULL_PART;
      if (isSample || !(glance + oversight.most(change) < least)) {
        result = merit.measure(least - (isSample ? 0.3 : 0.03));
        oversight.learn(change, result - glance);
      }
    }
    if (result >= least && result > -Infinity) {
      this.keep();
      moves.remember();
      return result;
    }
    for (let k = agents.length - 1; k >= 0; k--) crew.flip(agents[k]);
    return undefined;
  }

  private count(payee: number, share: number, direction: number): void {
    const { glanced } = this;
    if (!(share <= this.merit.limit)) glanced.faults += direction;
    else {
      glanced.sum += direction * this.merit.charge(share, payee);
      // When the dearest leaves, the level falls by an amount that a glance cannot know.
      glanced.level = direction > 0 ? Math.max(glanced.level, share) : share >= glanced.level ? 0 : glanced.level;
    }
  }

  private keep(): void {
    const { merit } = this;
    [this.shares, merit.shares] = [merit.shares, this.shares];
    this.needs.copy(merit.needs);
  }
}
