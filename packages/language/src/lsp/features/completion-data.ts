import { type CompletionItem, CompletionItemKind as Kind } from 'vscode-languageserver';
import type { AnalysedInstance } from '../../analysis/analyse.js';
import type { DataRequest } from '../../data/data-files.js';
import { label as columnLabel } from '../../data/layout.js';
import { SCHEMAS } from '../../data/schemas.js';
import { columnNames } from '../../elaboration/tables/data-rows.js';
import type { Token } from '../../syntax/lexer.js';
import { quote, readName, writeName } from '../../syntax/names.js';
import type { Place } from './completion-context.js';

// Completions that come from data files and attributes.

const item = (label: string, insertText: string, detail: string): CompletionItem => ({
  label,
  insertText,
  filterText: insertText,
  kind: Kind.Property,
  detail,
});

/** After `x.`: the columns of the table that x runs over, or else the attributes of agents. */
export function attributeNames({ before }: Place, tokens: Token[], instance?: AnalysedInstance): CompletionItem[] {
  const owner = before[before.length - 2];
  const loops = tokens.flatMap((token, k) =>
    token.image === 'for' && tokens[k + 1]?.image === owner?.image ? (tokens[k + 3] ?? []) : [],
  );
  const distance = (token: Token) =>
    Math.abs(token.startLine - owner.startLine) + Number(token.startOffset < owner.startOffset) / 2;
  const source = readName(loops.sort((a, b) => distance(a) - distance(b))[0]?.image ?? '');
  const links = instance?.context.links ?? [];
  const table = links.filter(
    ({ node: { $container: parent } }) => parent.$type === 'DataDeclaration' && parent.name === source,
  );
  const sheets = (
    table.length > 0 ? table : links.filter(({ node }) => node.$container.$type === 'AgentImport')
  ).flatMap(({ sheet }) => sheet ?? []);
  const given = (instance?.context.occurrences ?? []).flatMap(({ kind, declares, node }) =>
    kind === 'attribute' && declares ? node.name : [],
  );
  const names = [...sheets.flatMap(columnNames), ...(table.length > 0 ? [] : [...given, 'cost'])];
  return [...new Map(names.map((name) => [columnLabel(name), name])).values()].map((name) => ({
    ...item(name, writeName(name), table.length > 0 ? 'column' : 'attribute'),
    filterText: undefined,
  }));
}

/** Inside `columns { … }`: a part, or after its colon the headers of the file. */
export function columnRoles({ before, siblings }: Place, headers: string[]): CompletionItem[] {
  if (before[before.length - 1].image === ':') return headers.map((header) => item(header, quote(header), 'column'));
  const owner = before.findLast(({ image }) => image in ROLES)?.image ?? 'data';
  return ROLES[owner]
    .filter((role) => !siblings.some(({ image }) => image === role))
    .map((role) => item(role, `${role}: `, 'part'));
}

const ROLES: Record<string, string[]> = {
  agents: SCHEMAS.costs,
  additive: SCHEMAS.values,
  xos: SCHEMAS.clauses,
  coverage: SCHEMAS.reach,
  weights: SCHEMAS.weights,
  data: SCHEMAS.rows,
};

/** The request for the rows of the file that the `columns` around the cursor belongs to. */
export function fileBefore({ before }: Place): DataRequest | undefined {
  const at = before.findLastIndex(
    (token, k) => /^(from|weights)$/.test(token.image) && before[k + 1]?.tokenType.name === 'STRING',
  );
  const sheet = before.find((_, k) => k > at && before[k - 1].image === 'sheet');
  return at < 0
    ? undefined
    : { path: readName(before[at + 1].image), schema: 'rows', sheet: sheet && readName(sheet.image) };
}
