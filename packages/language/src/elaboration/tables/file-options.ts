import type { AstNode } from 'langium';
import { type Code, type Fix, type Problem, spanOf } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import { hasAttributes, SCHEMAS, type SheetRequest } from '../../data/schemas.js';
import type { ColumnRole, DataPath } from '../../generated/ast.js';
import { keywordSpan, nameSpan, quote, shownName, writeName } from '../../syntax/names.js';
import { replaceFix } from '../fixes.js';

const MAX_POSITION = 16_384;

/** What is wrong with the `sheet`, `columns` and `wide` after a path, whatever the file holds. */
export function optionFault(
  { options, $container: owner }: DataPath,
  { schema, columns, wide, nameParts }: SheetRequest,
): Problem | undefined {
  const fault = (code: Code, at: AstNode, message: string) => ({ code, span: spanOf(at), message });
  const repeated = options.find(({ kind }, k) => options.findIndex((other) => other.kind === kind) < k);
  if (repeated) return fault('duplicate', repeated, `'${repeated.kind}' is given twice. Remove one.`);
  const matrix = options.find(({ kind }) => kind === 'wide');
  if (matrix && schema !== 'clauses' && schema !== 'reach')
    return fault('type-mismatch', matrix, "Only an XOS or a coverage reward is read 'wide'.");
  if (matrix && columns)
    return fault('type-mismatch', matrix, "A matrix names its own columns. Keep 'wide' or 'columns'.");
  const list = options.find(({ kind }) => kind === 'columns');
  const numbered = options.find(({ kind }) => kind === 'numbered');
  if (numbered && (matrix || !(SCHEMAS[schema] as string[]).includes('agent')))
    return fault('type-mismatch', numbered, "Only a file with a column of agents can be 'numbered' instead.");
  if (numbered && owner.$type === 'AgentImport' && owner.takesOne)
    return fault('type-mismatch', numbered, "'one of' needs the agents' names, to know which rows belong together.");
  if (!list || !columns || wide) return undefined;
  const [joined, single] = [true, false].map((isList) => list.roles.filter(({ parts }) => parts.length > 0 === isList));
  const namings = list.roles.filter(({ name }) => name.toLowerCase() === 'agent');
  const misplaced = joined.find((role) => !namings.includes(role) || schema === 'weights' || single[0]?.position);
  if (misplaced)
    return fault('type-mismatch', misplaced, "Only an agent's name can come from several columns, by their headers.");
  if (nameParts && namings.length > (numbered ? 0 : 1))
    return fault('duplicate', namings[namings.length - 1], 'The agents are named twice. Keep one way.');

  const nouns: string[] = SCHEMAS[schema];
  const isByPosition = single[0]?.position !== undefined;
  for (const [k, [role, column]] of columns.entries()) {
    const node: ColumnRole = single[k];
    const earlier = columns.slice(0, k);
    if (!nouns.includes(role === 'action' ? 'agent' : role) && !hasAttributes(schema))
      return fault(
        'unknown-name',
        node,
        `No column plays the part ${shownName(role)} here. The parts are ${nouns.join(', ')}.`,
      );
    if (earlier.some(([other]) => other === role))
      return fault('duplicate', node, `${shownName(role)} is given twice. Remove one.`);
    if ((typeof column === 'number') !== isByPosition)
      return fault(
        'type-mismatch',
        node,
        'Give all the columns by header, or all by position for a file without a header.',
      );
    if (isByPosition && !(Number.isInteger(column) && Number(column) >= 1 && Number(column) <= MAX_POSITION))
      return fault('out-of-range', node, 'A position is a whole number from 1 to 16,384.');
    const twin = earlier.find(
      ([other, its]) => nouns.includes(other) && String(its).toLowerCase() === String(column).toLowerCase(),
    );
    if (twin && nouns.includes(role)) return fault('duplicate', node, `This column already plays the part ${twin[0]}.`);
  }
  const missing = isByPosition
    ? nouns.find(
        (noun) => noun !== 'probability' && !(numbered && noun === 'agent') && !columns.some(([role]) => role === noun),
      )
    : undefined;
  return missing
    ? fault('data-format', list, `Without a header, the position of ${missing} is needed too.`)
    : undefined;
}

/** Any name may label a column of attributes, so a misspelt part would leave the file's own column in use. */
export function optionDoubts({ options }: DataPath, { schema }: SheetRequest): Problem[] {
  const roles = options.flatMap((option) => option.roles);
  const free = (SCHEMAS[schema] as string[]).filter((noun) => !roles.some(({ name }) => name.toLowerCase() === noun));
  return roles.flatMap((role) => {
    const meant = nearest(role.name.toLowerCase().replace(/^name$/, 'agent'), free);
    if (!meant) return [];
    const message = `${shownName(role.name)} only names an attribute, and the column ${meant} is still read. Did you mean ${meant}?`;
    return { code: 'similar-names', span: nameSpan(role), message, fixes: () => [replaceFix(role, meant)] };
  });
}

export function writeOptions({ sheet, columns, wide }: Omit<SheetRequest, 'schema'>): string {
  if (sheet !== undefined) return `sheet ${quote(sheet)}`;
  const roles = columns?.map(
    ([role, column]) => `${writeName(role)}: ${typeof column === 'number' ? column : quote(column)}`,
  );
  return wide ? 'wide' : `columns { ${roles?.join(', ')} }`;
}

/** Adds an option after a path, or puts it in the place of the one that it contradicts. */
export function optionFix(node: DataPath, suggestion: Omit<SheetRequest, 'schema'>): Fix {
  const text = writeOptions(suggestion);
  const old = node.options.find(({ kind }) => (kind === 'sheet') === (suggestion.sheet !== undefined));
  const { end } = suggestion.sheet === undefined ? spanOf(node) : keywordSpan(node);
  return {
    title: `Read it with ${text}`,
    edits: [old ? { ...spanOf(old), text } : { offset: end, end, text: ` ${text}` }],
  };
}
