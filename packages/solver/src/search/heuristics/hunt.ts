import type { Team } from '../../model/instance.js';
import { Random } from '../../model/random.js';
import { rewardFunction } from '../../rewards/index.js';
import type { Search } from '../core/search.js';
import { Annealing } from './annealing.js';
import { Construction } from './construction.js';
import { Crew } from './crew.js';
import { kinIn } from './kin.js';
import { Merit } from './merit.js';
import { Moves } from './moves.js';

/** It is fruitful for its first so many steps, and then up to this multiple of those that its last find took. */
const [FRUITFUL_STEPS, FRUITFUL_MULTIPLE] = [2e6, 3];
/** The same for giving up, where no prover is left to end the search. */
const [PATIENT_STEPS, PATIENT_MULTIPLE] = [3e8, 10];
/** And for leaving most steps to the provers. */
const SPENT_STEPS = 6e7;
/** Temperatures, as parts of what an average member brings. */
const [COLD, COOL, HOT] = [0.003, 0.01, 0.6];
/** Under equal pay, this part of the rounds aims at a level, within about this part of the best team's. */
const [AIMED, LEVEL_SPREAD] = [0.6, 0.35];

/** More often larger than smaller, since a smaller team is the easier to find. */
const sizeNear = ({ length }: Team, random: Random) => length * (0.88 + 0.4 * random.next()) + 2 * random.next();

/**
 * The heuristic, for every reward and goal. Each round makes a start and anneals it. The starts take turns: from nobody,
 * from everybody, the best team as it is, and that team widened and peeled again, or cut back and grown again.
 */
export class Hunt {
  /** Whether it has its first team, which is the greedy one. */
  hasGrown = false;
  private steps = 0;
  private foundAt = 0;
  private readonly crew: Crew;
  private readonly merit: Merit;
  private readonly moves: Moves;
  private readonly construction: Construction;
  private readonly annealing: Annealing;
  private readonly rounds = this.run();

  constructor(
    private readonly search: Search,
    seed: number,
  ) {
    this.crew = new Crew(search);
    this.merit = new Merit(search, this.crew);
    this.moves = new Moves(this.crew, kinIn(rewardFunction(search.instance), search.costs.length), new Random());
    this.construction = new Construction(search, this.crew, this.merit);
    this.annealing = new Annealing(search, this.crew, this.merit, this.moves);
    this.reseed(seed);
  }

  get isFruitful(): boolean {
    return this.steps < Math.max(FRUITFUL_STEPS, FRUITFUL_MULTIPLE * this.foundAt);
  }

  get isSpent(): boolean {
    return this.steps > Math.max(SPENT_STEPS, PATIENT_MULTIPLE * this.foundAt);
  }

  get hasGivenUp(): boolean {
    return this.steps > Math.max(PATIENT_STEPS, PATIENT_MULTIPLE * this.foundAt);
  }

  reseed(seed: number): void {
    this.moves.random = new Random(1 + 1_000_003 * seed);
  }

  /** Runs until the meter's next pause. */
  advance(): void {
    const { search } = this;
    const [before, score] = [search.meter.steps, search.bestScore];
    this.rounds.next();
    this.steps += search.meter.steps - before;
    if (search.bestScore > score + 1e-6 * Math.abs(score)) this.foundAt = this.steps;
  }

  /** A level of pay near that of a team. */
  private aimNear(team: Team): Merit['aim'] {
    const { crew, merit } = this;
    const { random } = this.moves;
    crew.become(team);
    merit.measure();
    const level = merit.needs.level * Math.exp(LEVEL_SPREAD * (2 * random.next() - 1.1) * random.next());
    return { level, steepness: (1 + crew.payees.size) ** (0.3 + 0.7 * random.next()) };
  }

  private *run(): Generator<void, void> {
    const { crew, merit, construction, annealing, search } = this;
    const everybody = search.twinsOf().flat();
    yield* construction.grow(this.moves.random, 0);
    this.hasGrown = true;
    for (let round = 0; ; round++) {
      const { random } = this.moves;
      const best = search.bestTeam;
      const some = (agents: readonly number[], part: number) => agents.filter(() => random.next() < part);
      const noise = round === 0 ? 0 : 3 * random.next() ** 2;
      if (search.goal.equalPay && !search.wages && round > 1 && random.next() < AIMED) merit.aim = this.aimNear(best);
      const start = round < 2 ? 1 + round : random.below(5);
      if (start === 0) crew.become(random.sample(everybody, random.below(4)));
      else if (start === 1) crew.become(some(everybody, round === 0 ? 1 : 0.3 + random.next()));
      else if (start === 2) crew.become(best);
      else if (start === 3)
        crew.become(new Set([...best, ...some(everybody, ((best.length + 2) / everybody.length) * random.next())]));
      else crew.become(some(best, 0.4 + 0.55 * random.next()));
      if (start === 0 || start === 4) yield* construction.grow(random, noise);
      else if (start !== 2 && round > 1 && random.next() < 0.5)
        yield* construction.peelTo(sizeNear(best, random), random, noise * random.next());
      else if (start !== 2) yield* construction.peel(random, noise);

      // Rounds grow longer on the whole, but short ones keep coming.
      const moves = (100 + 4 * everybody.length) * (1 + round) ** (0.9 * random.next());
      yield* annealing.cool(round === 0 ? 0 : moves, COOL * (HOT / COOL) ** random.next(), COLD);
      if (merit.aim) {
        merit.aim = undefined;
        yield* annealing.cool(moves / 4, COOL, COLD);
      }
      search.meter.spend(20 * everybody.length + 100);
      if (search.meter.isPauseDue) yield;
    }
  }
}
