import type { Clock } from '../model/clock.js';
import type { Team } from '../model/instance.js';
import { Random } from '../model/random.js';
import type { Game } from './game.js';

/** Twenty paid agents, and room for a few who work for nothing. */
export const MAX_ENUMERATED = 22;
const RESTARTS = 100;

/** Calls `visit` with the game at each pure Nash equilibrium among the players. Returns whether it saw them all. */
export function forEachEquilibrium(game: Game, players: Team, clock: Clock, visit: () => void): boolean {
  game.become([], players);
  // Whoever broke the last profile is likely to break this one, which differs in one agent.
  let suspect = players[0];
  for (let profile = 1; ; profile++) {
    const objector =
      players.length > 0 && game.regrets(suspect) ? suspect : players.find((agent) => game.regrets(agent));
    if (objector === undefined) visit();
    else suspect = objector;
    if (profile === 2 ** players.length) return true;
    if (profile % 256 === 0 && clock.expired()) return false;
    game.flip(players[31 - Math.clz32(profile & -profile)]);
  }
}

/**
 * Visits some equilibria, perhaps more than once, by letting agents change their minds in turn. That always ends, since
 * each change raises f(S) − Σ cᵢ/αᵢ. Each start settles twice, the second time with the indifferent working.
 */
export function sampleEquilibria(
  game: Game,
  players: Team,
  clock: Clock,
  visit: () => void,
  restarts = RESTARTS,
): void {
  const random = new Random();
  const settle = (eagerly: boolean) => {
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const agent of players) {
        if (clock.expired()) return;
        if (!(game.regrets(agent) || (eagerly && !game.works[agent] && game.incentive(agent) === 0))) continue;
        game.flip(agent);
        hasChanged = true;
      }
    }
    visit();
  };
  for (let start = 0; start < restarts && !clock.expired(); start++) {
    const density = start < 2 ? start : random.next();
    game.become(
      players.filter(() => random.next() < density),
      players,
    );
    settle(false);
    settle(true);
  }
}
