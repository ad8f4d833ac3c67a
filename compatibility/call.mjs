import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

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

/** Type-checks a format's `program.ts` against a built checkout, runs it in a copy of `files/`, and returns its output. */
export function runProgram(node, checkout, folder) {
  const cwd = mkdtempSync(join(tmpdir(), 'contract-program-'));
  const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' });
  try {
    cpSync(join(folder, 'files'), cwd, { recursive: true });
    cpSync(join(folder, 'program.ts'), join(cwd, 'program.ts'));
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(resolve(checkout), join(cwd, 'node_modules/contract-lab'), 'junction');
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
    run(process.execPath, resolve('node_modules/typescript/bin/tsc'), ...options, 'program.ts');
    return run(node, 'program.js');
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
