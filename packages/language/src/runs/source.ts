import { type Packed, unpack } from '@contract-lab/solver/numbers';
import type { DataSet } from '../data/data-files.js';
import { createSyntax } from '../syntax/services.js';

/** A job that elaborates a model again and again gets its source, and not an instance. */
export interface Source {
  text: string;
  data: DataSet;
  /** Params that are replaced throughout. */
  fixed?: [name: string, value: Packed][];
}

let syntax: ReturnType<typeof createSyntax> | undefined;

export function parsed({ text, data, fixed = [] }: Source) {
  syntax ??= createSyntax();
  const params = new Map(fixed.map(([name, packed]) => [name, unpack(packed)]));
  return { parse: syntax.LangiumParser.parseFile(text), options: { data, params } };
}
