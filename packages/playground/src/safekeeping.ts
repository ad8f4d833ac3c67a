import { element } from './dialogs.js';

/** Knows whether closing the page would lose work, shows that, and has the browser ask first. */
export class Safekeeping {
  private readonly pending = new Set<Promise<unknown>>();
  private hasAskedToPersist = false;
  /** Of the open project. An untouched example or link has none. */
  private outcome: 'none' | 'saved' | 'failed' = 'none';

  constructor() {
    addEventListener('beforeunload', (event) => {
      if (this.pending.size > 0 || this.hasFailed) event.preventDefault();
    });
  }

  get hasFailed(): boolean {
    return this.outcome === 'failed';
  }

  report(outcome: Safekeeping['outcome']): void {
    this.outcome = outcome;
    this.draw();
  }

  /** Work is at risk until this ends. */
  during<T>(task: Promise<T>): Promise<T> {
    this.pending.add(task);
    this.draw();
    return task.finally(() => {
      this.pending.delete(task);
      this.draw();
    });
  }

  async settled(): Promise<void> {
    while (this.pending.size > 0) await Promise.allSettled(this.pending);
  }

  /** Firefox puts the question to the user, so it waits until there is work to keep. */
  askToPersist(): void {
    if (!this.hasAskedToPersist) navigator.storage?.persist?.().catch(() => {});
    this.hasAskedToPersist = true;
  }

  private draw(): void {
    const words = { none: '', saved: 'Saved in this browser', failed: 'Not saved' };
    element('saved').textContent = this.pending.size > 0 ? 'Saving…' : words[this.outcome];
  }
}
