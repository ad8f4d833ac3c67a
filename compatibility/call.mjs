import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs one line of a `calls.mjs`, and returns what a program could rely on. */
export function call(node, bundle, folder, line) {
  const [command, source] = line.split(' < ');
  const scratch = mkdtempSync(join(tmpdir(), 'contract-call-'));
  const args = command.split(' ').map((arg) => (arg === 'OUT' ? join(scratch, 'out') : arg));
  try {
    const { status, stdout } = spawnSync(node, [bundle, ...args], {
      cwd: folder,
      input: source ? readFileSync(join(folder, source)) : '',
      encoding: 'utf8',
    });
    const portable = (key, value) => (key === 'file' ? value.replace(folder, '.').replaceAll('\\', '/') : value);
    return {
      status,
      ...(args.includes('--json') && { json: stdout ? JSON.parse(stdout, portable) : null }),
      ...(args.includes('--csv') && { csv: stdout.trim().split('\n') }),
      ...(args.includes('--svg') && { isSvg: readFileSync(join(scratch, 'out'), 'utf8').includes('<svg') }),
    };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
