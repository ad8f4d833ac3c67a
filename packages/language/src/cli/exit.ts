export const EXIT = { success: 0, badInput: 1, wrongCall: 2, interrupted: 130 };

export class UsageError extends Error {}
