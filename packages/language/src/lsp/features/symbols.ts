import { type Location, Range } from 'vscode-languageserver';
import type { AnalysedInstance } from '../../analysis/analyse.js';
import { spanOf } from '../../base/problems.js';
import type { Namespace } from '../../elaboration/scope/namespace.js';
import { MANY, type Occurrence } from '../../elaboration/scope/occurrence.js';
import { nameSpan, splitIndex } from '../../syntax/names.js';
import type { OpenFile } from '../state/open-file.js';

// Which names in the source mean the same thing. Elaboration has recorded each of them.

export function occurrenceAt({ context }: AnalysedInstance, offset: number): Occurrence | undefined {
  const covers = ({ offset: start, end }: { offset: number; end: number }) => start <= offset && offset <= end;
  return context.occurrences.find(({ node }) => covers(spanOf(node)) && covers(nameSpan(node)));
}

export function namespaceOf({ context }: AnalysedInstance, { kind, isOwner }: Occurrence): Namespace | undefined {
  return kind === 'agent'
    ? isOwner
      ? context.owners
      : context.agents
    : kind === 'element'
      ? context.elements
      : undefined;
}

/** `a[i]` and `"a[3]"` both belong to the family `a`. `index` is the part that the quotes hold. */
export function spellingOf({ kind, node }: Occurrence): { base: string; isIndexed: boolean; index: string } {
  if (node.indices?.length && kind !== 'param') return { base: node.name, isIndexed: true, index: '' };
  const quoted = kind === 'agent' || kind === 'element' ? splitIndex(node.name) : undefined;
  return quoted ? { ...quoted, isIndexed: true } : { base: node.name, isIndexed: false, index: '' };
}

/** A function's body is read once for each list of types, and an inherited item once for each instance. */
export const distinct = (occurrences: Occurrence[]): Occurrence[] => [
  ...new Map(occurrences.map((each) => [each.node, each])).values(),
];

/** Across all the instances that share items. Attributes match in any letter case. */
export function occurrencesLike({ relatives }: AnalysedInstance, occurrence: Occurrence): Occurrence[] {
  const { base, isIndexed } = spellingOf(occurrence);
  const isLike = (other: Occurrence) => {
    if (other.kind !== occurrence.kind || other.binder !== occurrence.binder) return false;
    if (other.kind === 'attribute') return other.node.name.toLowerCase() === base.toLowerCase();
    if (!other.node.name.startsWith(base)) return false;
    const spelling = spellingOf(other);
    return spelling.base === base && spelling.isIndexed === isIndexed;
  };
  return distinct(relatives.flatMap(({ context }) => context.occurrences.filter(isLike)));
}

/** The one agent or element that a name stands for, if it is one. */
export const targetOf = ({ target }: Occurrence): number | undefined => (target === MANY ? undefined : target);

/** Where an agent or element is declared: in the source, or in its row of a data file. */
export function locate(file: OpenFile, namespace: Namespace, number: number): Location {
  const { data, name, first } = namespace.declarationOf(number);
  if (!data) return { uri: file.uri, range: file.range(spanOf(name)) };
  const line = data.lines[number - first] - 1;
  return { uri: data.uri, range: Range.create(line, 0, line, 0) };
}
