import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const REPORT_PEAK = join(process.cwd(), '.cache/bench/report-peak.cjs');

/** Runs the built command on these files, and measures the whole process. */
export function measureCommand(
  files: Record<string, string | Uint8Array>,
  args: string[],
  nodeArgs: string[] = [],
): { seconds: number; megabytes: number; output: string } {
  const folder = mkdtempSync(join(tmpdir(), 'contract-bench-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const start = performance.now();
    const command = join(process.cwd(), 'dist/contract.cjs');
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...nodeArgs, '--require', REPORT_PEAK, command, ...args],
      {
        cwd: folder,
        encoding: 'utf8',
      },
    );
    if (status !== 0) throw new Error(stderr);
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Number(/peak (\S+)/.exec(stderr)?.[1]),
      output: stdout,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
