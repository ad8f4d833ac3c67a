import '../base/polyfills.js';
import { parentPort } from 'node:worker_threads';
import { answer } from '../runs/worker.js';

parentPort?.on('message', (request) => answer(request, (reply) => parentPort?.postMessage(reply)));
