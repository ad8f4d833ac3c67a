import { looseName } from '../../base/text.js';
import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import type { NameColumn } from '../name-column.js';
import type { Table } from '../table.js';
import { isMissingValue, missingAmong, missingKind } from './missing.js';
import { isTotalLabel } from './total-labels.js';

const SEPARATOR = /\s*[,;|\n、，；]\s*/;
const CONJUNCTION = /\s*(?:[/+&]| and )\s*/;
const MAX_OF_A_KIND = 10;

/** A failed lookup leaves `#N/A` where a name should be. */
export function doubtMissingAgents({ lines }: Table, { distinct, codes }: NameColumn): DataFault[] {
  return missingAmong(distinct, 'agent')
    .slice(0, MAX_OF_A_KIND)
    .map((name) => ({
      code: 'missing-value',
      line: lines[codes.indexOf(distinct.indexOf(name))],
      cause: `"${name}" looks like ${missingKind(name)}, but counts as an agent. Fill in the name, or remove the row.`,
    }));
}

/** Elements and clauses are declared by being named, so nothing else would catch a slip in a name. */
export function doubtNames(
  table: Table,
  { distinct, codes }: NameColumn,
  noun: string,
  agents?: NameColumn,
): DataFault[] {
  const firstRows = new Int32Array(distinct.length);
  for (let row = codes.length - 1; row >= 0; row--) firstRows[codes[row]] = row;
  const lineOf = (code: number) => table.lines[firstRows[code]];
  const doubts: DataFault[] = [];
  const doubt = (kind: DataFault['code'], code: number, complaint: string) => {
    if (doubts.filter((other) => other.code === kind).length < MAX_OF_A_KIND)
      doubts.push({ code: kind, line: lineOf(code), cause: `"${clipped(distinct[code])}" ${complaint}` });
  };

  const byKey = new Map<string, number>();
  for (const [code, name] of distinct.entries()) {
    const key = looseName(name);
    const twin = byKey.get(key);
    if (twin === undefined) byKey.set(key, code);
    else {
      const other = `"${clipped(distinct[twin])}" in row ${lineOf(twin)}`;
      doubt('similar-names', code, `and ${other} count as two ${noun}s. If they are one, spell them alike.`);
    }
  }
  // A file of weights lists its elements on purpose.
  if (!agents) return doubts;

  const isList = listTest(distinct, byKey, agents.distinct.length === codes.length);
  for (const [code, name] of distinct.entries()) {
    if (isMissingValue(name))
      doubt(
        'missing-value',
        code,
        `looks like a missing value, but counts as one more ${noun}. Remove the row, or rename it.`,
      );
    else if (isList(name))
      doubt('list-in-cell', code, `looks like a list, but counts as one ${noun}. Give each ${noun} a row of its own.`);
    else if (noun === 'element' && isTotalLabel(name))
      doubt('total-row', code, 'looks like a total, but counts as one more element. Remove its rows, or rename it.');
  }
  return doubts;
}

/** Repeating a name is what gives an agent several actions, so a slip there makes two agents of one. */
export function doubtActions(table: Table, agents: NameColumn, actions: NameColumn): DataFault[] {
  const twins = doubtNames(table, agents, 'agent');
  // Where no agent has two rows, the column may hold notes. Or the slip is all that hides the second row.
  if (agents.distinct.length === agents.codes.length) return twins;
  return [...twins, ...doubtNames(table, actions, 'action', agents).filter(({ code }) => code !== 'similar-names')];
}

/** `Portland, OR`, `cell[1,2]` and `R&D` are names, so a separator alone does not make a list. */
function listTest(names: string[], byKey: Map<string, number>, hasRowPerAgent: boolean): (name: string) => boolean {
  const isKnown = (part: string) => byKey.has(looseName(part));
  const split = names.flatMap((name) => (SEPARATOR.test(name) ? [name.split(SEPARATOR)] : []));
  const leading = new Set(split.map(([first]) => first));
  const isUniform = split.length === names.length && split.every(({ length }) => length === split[0].length);
  return (name) => {
    if (/^(\[\s*['"]|c\(|\{)/.test(name) && SEPARATOR.test(name)) return true;
    if (/[([].*[,;].*[)\]]$/.test(name)) return false;
    const parts = name.split(SEPARATOR).filter(Boolean);
    const joins = (separator: RegExp) => separator.test(name) && name.split(separator).every(isKnown);
    // `north east` is a name even beside `north` and `east`, unless each agent has just one row to list things in.
    if (parts.length < 2) return joins(CONJUNCTION) || (hasRowPerAgent && joins(/\s+/));
    if (parts.some(isKnown)) return true;
    if (parts.every((part) => /^[-\d.]+$/.test(part))) return !isUniform;
    const isProse = !/[;|\n、；]|,\S/.test(name);
    return (
      !isProse ||
      parts.slice(1).some((part) => leading.has(part)) ||
      (hasRowPerAgent && !(isUniform && names.length > 2))
    );
  };
}
