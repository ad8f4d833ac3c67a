import './polyfills.js';
import { isMainThread, parentPort } from 'node:worker_threads';
import { nodeHost } from './node-host.js';

// One bundle is the command, the language server and their worker. Each role loads only its own modules.
if (isMainThread) import('./cli/program.js').then(({ main }) => main(process.argv));
else import('./runs/worker.js').then(({ serve }) => parentPort && serve(parentPort, nodeHost));
