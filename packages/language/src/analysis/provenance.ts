import type { Context } from '../elaboration/context.js';
import { optionOf } from '../elaboration/tables/data-requests.js';
import type { DataPath } from '../generated/ast.js';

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
  const data = [...new Set(links.map(({ node }) => sourceName(node)))].flatMap((path) => {
    const reads = links.flatMap(({ node, sheet, attributes }) =>
      sourceName(node) === path && sheet ? { sheet, attributes } : [],
    );
    if (reads.length === 0) return [];
    const { header, lines, rowCount } = reads[0].sheet;
    const used = new Set(
      reads.flatMap(({ sheet, attributes }) =>
        [
          ...sheet.used.flatMap((position) => (position === sheet.header.length - 1 && sheet.nameParts) || position),
          ...attributes,
        ].map((position) => sheet.header[position]),
      ),
    );
    return {
      path,
      rows: rowCount ?? lines.length,
      used: [...used].filter(Boolean),
      ignored: header.slice(0, reads[0].sheet.nameParts && -1).filter((title) => title !== '' && !used.has(title)),
    };
  });
  return { data, doubts: doubts.map(({ message }) => message) };
}

/** `staff.xlsx, sheet 2026`. */
export function sourceName(node: DataPath): string {
  const sheet = optionOf(node, 'sheet')?.sheet;
  return sheet === undefined ? node.path : `${node.path}, sheet ${sheet}`;
}
