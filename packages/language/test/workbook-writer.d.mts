export function writeWorkbook(sheets: Record<string, unknown[][]>, formats?: (string | number)[]): Uint8Array;
