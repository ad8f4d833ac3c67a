import '../base/polyfills.js';
import { locateHighs } from '@contract-lab/solver';
import type { Request } from '../runs/jobs.js';
import { answer } from '../runs/worker.js';

self.onmessage = ({ data }: MessageEvent<{ request: Request; highs: string }>) => {
  locateHighs(data.highs);
  answer(data.request, (reply) => self.postMessage(reply));
};
