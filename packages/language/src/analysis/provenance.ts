import type { Context } from '../elaboration/context.js';

/** What a result rests on, to show beside it. */
export interface Provenance {
  data: DataSummary[];
  /** The warnings that the input may have been misread. */
  doubts: string[];
}

export interface DataSummary {
  /** As the source names it. */
  path: string;
  rows: number;
  used: string[];
  ignored: string[];
}

export function provenanceOf({ links, doubts }: Context): Provenance {
  const data = [...new Set(links.map(({ node }) => node.path))].flatMap((path) => {
    const sheets = links.flatMap(({ node, sheet }) => (node.path === path && sheet ? sheet : []));
    if (sheets.length === 0) return [];
    const [{ header, lines }] = sheets;
    const used = new Set(sheets.flatMap((sheet) => sheet.used.map((position) => sheet.header[position])));
    return {
      path,
      rows: lines.length,
      used: [...used],
      ignored: header.filter((title) => title !== '' && !used.has(title)),
    };
  });
  return { data, doubts: doubts.map(({ message }) => message) };
}
