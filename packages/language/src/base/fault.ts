/** For an exception that no input should cause. */
export const faultText = (error: unknown): string =>
  `Contract Lab failed, through a fault of its own and not of your input (${error instanceof Error ? error.message : error}).`;

/** Firefox has an error and words of its own for it. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error && /call stack|too much recursion/i.test(error.message);
