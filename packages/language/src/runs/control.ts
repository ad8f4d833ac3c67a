/** How a job hears from, and speaks to, the thread that started it. */
export interface Control<P> {
  shouldStop(): boolean;
  report(progress: P): void;
}
