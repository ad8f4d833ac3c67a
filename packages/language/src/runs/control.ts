/** How a job hears from, and speaks to, the thread that started it. */
export interface Control<P> {
  shouldStop(): boolean;
  report(progress: P): void;
  /** Present where a job shares its thread. It awaits what this returns at each of its pauses. */
  giveWay?(): Promise<void> | undefined;
  /** Present where a job cannot hear Stop, and is ended instead. It then runs again, stopped, with these fields in its input. */
  keep?(checkpoint: object): void;
}
