import { startBrowserServer } from '@contract-lab/language/browser/server';

const beside = (name: string) => new URL(name, self.location.href).href;

startBrowserServer({ worker: beside('worker.js'), isModule: true, highs: beside('highs.wasm') });
