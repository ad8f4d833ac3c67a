import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';

export const NO_SCIPY = 'HiGHS is skipped: python3 with SciPy 1.9 or later was not found.';

export const hasScipy = (): boolean => spawnSync('python3', ['-c', 'from scipy.optimize import milp']).status === 0;

/** SciPy's `status`. */
export const [OPTIMAL, TIMED_OUT] = [0, 1];

export interface MilpAnswer {
  status: number;
  objective: number | null;
  point: number[] | null;
  seconds: number;
}

/** Native HiGHS in a Python process. Its clock counts only the time inside `milp`, not starting Python or passing data. */
export class NativeHighs {
  seconds = 0;
  private readonly python = spawn('python3', ['packages/solver/bench/milp_server.py'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  private readonly answers = createInterface(this.python.stdout)[Symbol.asyncIterator]();

  constructor(private readonly timeLimit: number) {}

  get remaining(): number {
    return this.timeLimit - this.seconds;
  }

  async solve(problem: object): Promise<MilpAnswer> {
    // JSON has no infinity, and HiGHS takes 1e30 for it.
    this.python.stdin.write(
      `${JSON.stringify(problem, (_, value) => (Math.abs(value) === Infinity ? Math.sign(value) * 1e30 : value))}\n`,
    );
    const answer: MilpAnswer = JSON.parse(String((await this.answers.next()).value));
    this.seconds += answer.seconds;
    return answer;
  }

  end(): void {
    this.python.stdin.end();
  }
}
