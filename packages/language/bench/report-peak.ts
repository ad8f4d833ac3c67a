// Loaded into a measured process, to print its peak memory as it ends.
import { isMainThread } from 'node:worker_threads';
import { peakMegabytes } from '../../solver/bench/peak-memory.js';

if (isMainThread) process.on('exit', () => console.error('peak', peakMegabytes()));
