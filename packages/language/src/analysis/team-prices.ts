import type { Instance, Team, TeamPrice } from '@contract-lab/solver';
import { Clock } from '@contract-lab/solver/model';
import { teamPrice } from '@contract-lab/solver/pricing';
import { RewardError } from '@contract-lab/solver/rewards';

/** How long pricing may take where no time limit applies. */
export const PRICING_SECONDS = 1;

/** For the editor, which must stay responsive. Undefined if it takes too long, or meets a fault that only a run reports. */
export function promptPrice(instance: Instance, team: Team): TeamPrice | undefined {
  try {
    return new Clock({ timeLimit: PRICING_SECONDS }).attempt(() => teamPrice(instance, team));
  } catch (error) {
    if (error instanceof RewardError) return undefined;
    throw error;
  }
}
