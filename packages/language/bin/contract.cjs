#!/usr/bin/env node
// Runs the command from V8's code cache, since compiling it takes longer than most solves.
const { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { homedir } = require('node:os');
const { dirname, isAbsolute, join } = require('node:path');
const { Script } = require('node:vm');

const bundle = join(__dirname, 'command.cjs');
const { size, mtimeMs, ino } = statSync(bundle);
// V8 checks only the length of the source, so the cache starts with what it was made from.
const stamp = Buffer.from(`${bundle} ${size} ${mtimeMs} ${ino}\n`);

/** Undefined without an absolute folder: a relative one would litter every working directory, and run what lay there. */
function cacheFile() {
  try {
    const { XDG_CACHE_HOME = '' } = process.env;
    const folder = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache');
    const name = `command-${process.version}-${process.arch}.bin`;
    return isAbsolute(folder) ? join(folder, 'contract-lab', name) : undefined;
  } catch {
    return undefined;
  }
}

/** V8 crashes on damaged code, so the file holds it twice. Comparing the two takes a third of the time of a checksum. */
function readCache(file) {
  try {
    const stats = statSync(file);
    // Reading a pipe would never end, and another user's code must not run as ours.
    if (!stats.isFile() || (process.geteuid && stats.uid !== process.geteuid())) return undefined;
    const bytes = readFileSync(file);
    const middle = (stamp.length + bytes.length) >>> 1;
    const code = bytes.subarray(stamp.length, middle);
    const isSound = stamp.equals(bytes.subarray(0, stamp.length)) && code.equals(bytes.subarray(middle));
    return isSound && code.length > 0 ? code : undefined;
  } catch {
    return undefined;
  }
}

/**
 * It is made at the end, when the functions that a run needs have been compiled. Without it the command is only slower.
 * It needs no draft, which a killed process would leave behind: a file that is half written fails the comparison.
 */
function writeCache(file, script) {
  try {
    const folder = dirname(file);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const code = script.createCachedData();
    // A new file, so that nothing is written through a link, or by two calls at once.
    rmSync(file, { force: true });
    writeFileSync(file, Buffer.concat([stamp, code, code]), { flag: 'wx', mode: 0o600 });
    // Earlier releases left drafts.
    for (const name of readdirSync(folder)) if (/^command-.*\.bin\.\d+$/.test(name)) rmSync(join(folder, name));
  } catch {}
}

const file = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : cacheFile();
const cachedData = file && readCache(file);
const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(bundle, 'latin1')}\n})`;
const script = new Script(source, { filename: bundle, cachedData });
if (file && (!cachedData || script.cachedDataRejected) && process.argv[2] === 'solve')
  process.once('exit', () => writeCache(file, script));
script.runInThisContext()(exports, require, module, bundle, __dirname);
