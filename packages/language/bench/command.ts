import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Loaded into a measured process, to print its peak memory as it ends. */
export const REPORT_PEAK = `data:text/javascript,import{isMainThread}from'node:worker_threads';
if(isMainThread)process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** Runs the built command on these files, and measures the whole process. */
export function measureCommand(
  files: Record<string, string>,
  args: string[],
): { seconds: number; megabytes: number; output: string } {
  const folder = mkdtempSync(join(tmpdir(), 'contract-bench-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const start = performance.now();
    const command = join(process.cwd(), 'dist/contract.cjs');
    const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, command, ...args], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
      output: stdout,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
