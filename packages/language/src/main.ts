import './node/polyfills.js';
import { isMainThread, parentPort } from 'node:worker_threads';

// One bundle is the command, the language server and their worker. Each role loads only its own modules.
if (isMainThread) import('./cli/program.js').then(({ main }) => main(process.argv));
else {
  import('./runs/worker.js').then(({ answer }) =>
    parentPort?.on('message', (request) => answer(request, (reply) => parentPort?.postMessage(reply))),
  );
}
