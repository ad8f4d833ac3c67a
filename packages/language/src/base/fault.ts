/** For an exception that no input should cause. */
export const faultText = (error: unknown): string =>
  `Contract Lab failed, through a fault of its own and not of your input (${error instanceof Error ? error.message : error}).`;
