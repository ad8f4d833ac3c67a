#!/usr/bin/env node
// Runs the command from V8's code cache, since compiling it takes longer than most solves.
const { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } = require('node:fs');
const { homedir } = require('node:os');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const bundle = join(__dirname, 'command.cjs');
const { size, mtimeMs, ino } = statSync(bundle);
// V8 checks only the length of the source, so the cache starts with what it was made from.
const stamp = Buffer.from(`${bundle} ${size} ${mtimeMs} ${ino}\n`);
const cacheFile = () =>
  join(
    process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
    'contract-lab',
    `command-${process.version}-${process.arch}.bin`,
  );

function readCache() {
  try {
    const bytes = readFileSync(cacheFile());
    return stamp.equals(bytes.subarray(0, stamp.length)) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** It is made at the end, when the functions that a run needs have been compiled. Without it the command is only slower. */
function writeCache(script) {
  try {
    const [file, draft] = [cacheFile(), `${cacheFile()}.${process.pid}`];
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(draft, Buffer.concat([stamp, script.createCachedData()]));
    renameSync(draft, file);
  } catch {}
}

const isCached = !process.env.NODE_DISABLE_COMPILE_CACHE;
const cachedData = isCached ? readCache() : undefined;
const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(bundle, 'latin1')}\n})`;
const script = new Script(source, { filename: bundle, cachedData });
if (isCached && (!cachedData || script.cachedDataRejected) && process.argv[2] === 'solve')
  process.once('exit', () => writeCache(script));
script.runInThisContext()(exports, require, module, bundle, __dirname);
