import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { Host, WorkerHandle, WorkerListener } from '../base/host.js';
import { cpuQuota } from './cpu-quota.js';
import { diskStorage } from './storage.js';

export const nodeHost: Host = {
  heapBytes: getHeapStatistics().heap_size_limit,
  cores: Math.max(1, Math.min(availableParallelism(), Math.round(cpuQuota()))),
  memoryBytes: Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  storage: diskStorage,
  startWorker: (listener) => listenTo(new Worker(join(__dirname, 'worker.cjs')), listener),
};

export function listenTo(worker: Worker, { onMessage, onDeath }: WorkerListener): WorkerHandle {
  worker.on('message', onMessage);
  worker.on('error', ({ message }) => onDeath(/memory/i.test(message) ? 'it ran out of memory.' : message));
  worker.on('exit', () => onDeath('it ended without an answer.'));
  return { post: (message) => worker.postMessage(message), end: () => void worker.terminate() };
}
