/** One `.contract` file with its data files, by name. */
export interface Project {
  name: string;
  text: string;
  data: ReadonlyMap<string, Uint8Array>;
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1).normalize('NFC');

/** Only the data files that the text may name. The others stay out of links. */
export const usedData = ({ text, data }: Project): Project['data'] =>
  new Map([...data].filter(([name]) => text.normalize('NFC').includes(name)));
