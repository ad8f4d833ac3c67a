import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const BUNDLE = resolve('dist/contract.cjs');
/** The Node that ran npm, which may be as old as 20, rather than the newer one that the tools run on. */
export const NODE = process.env.npm_node_execpath ?? process.execPath;

export function contract(args, { input = '', cwd, nodeArgs = [] } = {}) {
  const { status, stdout, stderr } = spawnSync(NODE, [...nodeArgs, BUNDLE, ...args], {
    input,
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: args.includes('--json') && stdout ? JSON.parse(stdout) : undefined };
}

export function startContract(args, nodeArgs = []) {
  const child = spawn(NODE, [...nodeArgs, BUNDLE, ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** A temporary folder holding these files. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'contract-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Heavy overlap among many agents: no search proves it in the time that a test takes. */
export const HARD = readFileSync('packages/language/test/hard.contract', 'utf8');
export const WORKER = resolve('dist/worker.cjs');
