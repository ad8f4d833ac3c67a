import { Worker } from 'node:worker_threads';
import { EXIT } from './exit.js';

/** Places in the memory that is shared with the watcher. */
const [PRESSES, HELD, NEVER] = [0, 1, 2];

/** If the main thread cannot be made to exit in this time, the signal itself ends the process. */
const PATIENCE_MS = 500;

/**
 * Node gives a signal to the main thread only when that is idle, but any thread can ask for Ctrl-C to break its script.
 * The scripts are nested, so that there is no gap between the two presses. The inspector then gets a word in on the main
 * thread however busy that is, and standard error is closed so that Node does not talk of a debugger.
 */
const WATCHER = `
  const { parentPort, workerData: state } = require('node:worker_threads');
  const untilPressed = (work) => {
    try {
      require('node:vm').runInNewContext('work()', { work }, { breakOnSigint: true });
    } catch {}
  };
  const sleep = (ms) => Atomics.wait(state, ${NEVER}, 0, ms);
  untilPressed(() => {
    untilPressed(sleep);
    if (Atomics.add(state, ${PRESSES}, 1) > 0) return;
    parentPort.postMessage('pressed');
    sleep();
  });
  while (Atomics.compareExchange(state, ${HELD}, 0, 1) !== 0) sleep(1);
  try {
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.evaluate', {
      expression: "try { require('node:fs').closeSync(2) } finally { process.exit(${EXIT.interrupted}) }",
      includeCommandLineAPI: true,
    });
    sleep(${PATIENCE_MS});
  } finally {
    process.kill(process.pid, 'SIGINT');
  }
`;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Ctrl-C. Until `listen`, it ends the process. After that, the first asks for the best so far and the second ends it. */
export class Interrupts {
  private readonly state = new Int32Array(new SharedArrayBuffer(12));
  private isListening = false;

  constructor(private readonly onFirst: () => void) {}

  get isPressed(): boolean {
    return Atomics.load(this.state, PRESSES) > 0;
  }

  /** It starts a thread, which a short call is better off without. */
  listen(): void {
    if (this.isListening) return;
    this.isListening = true;
    // This serves until the watcher is up and takes the signal over.
    process.on('SIGINT', () => {
      if (Atomics.add(this.state, PRESSES, 1) > 0) process.exit(EXIT.interrupted);
      this.onFirst();
    });
    new Worker(WATCHER, { eval: true, workerData: this.state })
      .on('message', this.onFirst)
      .on('error', () => {})
      .unref();
  }

  /** Keeps signals from ending the process in the middle of `work`. They take effect after it. */
  async hold(work: () => void): Promise<void> {
    const heard = new Set<NodeJS.Signals>();
    const note = (signal: NodeJS.Signals) => heard.add(signal);
    for (const signal of ENDING_SIGNALS) process.on(signal, note);
    // The watcher takes it for good when it ends the process.
    while (Atomics.compareExchange(this.state, HELD, 0, 1) !== 0) Atomics.wait(this.state, HELD, 1);
    try {
      work();
    } finally {
      Atomics.store(this.state, HELD, 0);
      // Signals are delivered between two turns of the event loop.
      await new Promise(setImmediate);
      await new Promise(setImmediate);
      for (const signal of ENDING_SIGNALS) process.off(signal, note);
      for (const signal of heard) if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    }
  }
}
