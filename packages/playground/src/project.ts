/** One `.contract` file with its data files, by name. */
export interface Project {
  name: string;
  text: string;
  data: ReadonlyMap<string, Uint8Array>;
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1).normalize('NFC');
