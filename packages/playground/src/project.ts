/** One `.contract` file with its data files, by their paths from it. */
export interface Project {
  name: string;
  text: string;
  data: ReadonlyMap<string, Uint8Array>;
}

export const MAX_NAME = 80;
export const MAX_BYTES = { text: 32 * 2 ** 20, data: 256 * 2 ** 20 };

export const blankProject = (name: string): Project => ({
  name,
  text: `instance Team {
  agent first cost 1
  agent second cost 2
  reward additive { first: 20, second: 30 }
}
`,
  data: new Map(),
});

/** A project's name may hold what a file's cannot. */
export const fileName = (name: string, extension: 'contract' | 'zip'): string =>
  `${name.toWellFormed().replace(/[\\/:*?"<>|\p{Cc}]/gu, '-') || 'model'}.${extension}`;

/** The name itself, or else with the first number that makes it new. */
export function distinct(name: string, taken: ReadonlySet<string>): string {
  let result = name;
  for (let k = 2; taken.has(result); k++) result = `${name} (${k})`;
  return result;
}
