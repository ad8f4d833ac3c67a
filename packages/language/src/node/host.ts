import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { Host, WorkerHandle, WorkerListener } from '../base/host.js';
import { cpuQuota } from './cpu-quota.js';
import { diskStorage, pathOf } from './storage.js';
import { destinationOf, spare, writeWhole } from './whole-file.js';

export const nodeHost: Host = {
  heapBytes: getHeapStatistics().heap_size_limit,
  cores: Math.max(1, Math.min(availableParallelism(), Math.round(cpuQuota()))),
  memoryBytes: Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
  storage: diskStorage,
  save(uri, text, inputs) {
    const path = pathOf(uri);
    if (path === undefined) return false;
    for (const input of inputs) spare(path, pathOf(input) ?? '', 'the model or one of its data files');
    writeWhole(destinationOf(path), text);
    return true;
  },
  startWorker: (listener) => listenTo(new Worker(join(__dirname, 'worker.cjs')), listener),
};

export function listenTo(worker: Worker, { onMessage, onDeath }: WorkerListener): WorkerHandle {
  worker.on('message', onMessage);
  worker.on('error', ({ message }) => onDeath(/memory/i.test(message) ? 'it ran out of memory.' : message));
  worker.on('exit', () => onDeath('it ended without an answer.'));
  return { post: (message) => worker.postMessage(message), end: () => void worker.terminate() };
}
