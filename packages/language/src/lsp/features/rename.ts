import { AstUtils, type LangiumDocument } from 'langium';
import type { RenameProvider } from 'langium/lsp';
import {
  LSPErrorCodes,
  type Range,
  type RenameParams,
  ResponseError,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type AnalysedInstance, isSound } from '../../analysis/analyse.js';
import { spanOf } from '../../base/problems.js';
import { normalName } from '../../base/text.js';
import { label } from '../../data/layout.js';
import { CONSTANTS } from '../../elaboration/built-ins/constants.js';
import { FUNCTIONS } from '../../elaboration/built-ins/index.js';
import type { Occurrence } from '../../elaboration/scope/occurrence.js';
import { columnNames } from '../../elaboration/tables/data-rows.js';
import { isUse } from '../../generated/ast.js';
import { nameSpan, quote, readName, shownName, splitIndex, writeName } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import { namespaceOf, occurrenceAt, occurrencesLike, spellingOf } from './symbols.js';

const VALUES: Occurrence['kind'][] = ['param', 'team', 'variable', 'data', 'function'];

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

export class Renamer implements RenameProvider {
  constructor(private readonly lab: Lab) {}

  prepareRename(document: LangiumDocument, params: TextDocumentPositionParams): Range {
    const { file, occurrence } = this.find(document, params);
    // LSP allows a placeholder here, though Langium's type does not.
    return {
      range: file.range(nameSpan(occurrence.node)),
      placeholder: spellingOf(occurrence).base,
    } as unknown as Range;
  }

  rename(document: LangiumDocument, params: RenameParams): WorkspaceEdit {
    const { file, instance, occurrence } = this.find(document, params);
    const typed = params.newName.trim();
    const name = /^".*"$/.test(typed) ? readName(typed) : normalName(typed);
    if (name === '' || /[\r\n\0]/.test(name)) refuse('A name needs at least one character, on one line.');
    if (splitIndex(name)) refuse('Give the new name without an index.');
    const renamed = occurrencesLike(instance, occurrence);
    const isOtherInstance =
      occurrence.kind === 'instance' && file.analysis.instances.some((other) => other.name === name);
    if (
      name !== spellingOf(occurrence).base &&
      (isOtherInstance || instance.relatives.some((relative) => isTaken(relative, occurrence, name)))
    )
      refuse(`The name ${shownName(name)} is already in use here.`);
    const edits = renamed.map((each) => {
      const { index } = spellingOf(each);
      return file.textEdit({ ...nameSpan(each.node), text: index ? quote(name + index) : writeName(name) });
    });
    return { changes: { [file.uri]: edits } };
  }

  private find(document: LangiumDocument, { position }: TextDocumentPositionParams) {
    const file = this.lab.Files.of(document);
    const instance = file.instanceAt(position);
    const occurrence = instance && occurrenceAt(instance, file.text.offsetAt(position));
    if (!instance || !occurrence) refuse('There is no name here to rename.');
    if (!isSound(instance)) refuse('Fix the errors in this instance first, so that no use of the name is missed.');
    const faulty = instance.relatives.find((relative) => !isSound(relative));
    if (faulty) refuse(`Fix the errors in ${shownName(faulty.name)} first, so that no use of the name is missed.`);
    if (occurrence.kind === 'attribute' && occurrence.node.name.toLowerCase() === 'cost')
      refuse('Every agent has a cost, so it keeps its name.');
    const source = instance.relatives.map((relative) => dataFileNaming(relative, occurrence)).find(Boolean);
    if (source)
      refuse(
        `${shownName(occurrence.node.name)} comes from the data file ${source}. Rename it there and here together.`,
      );
    return { file, instance, occurrence };
  }
}

/** The data file that declares or mentions a name, as the source names it. */
function dataFileNaming({ context }: AnalysedInstance, occurrence: Occurrence): string | undefined {
  const hasColumn = ({ sheet }: (typeof context.links)[0]) =>
    sheet && columnNames(sheet).some((name) => label(name) === label(occurrence.node.name));
  if (occurrence.kind === 'attribute') return context.links.find(hasColumn)?.node.path;
  if (occurrence.kind !== 'agent' && occurrence.kind !== 'element') return undefined;
  const { base, isIndexed } = spellingOf(occurrence);
  const isMeant = (name: string) =>
    name.startsWith(base) && (isIndexed ? splitIndex(name)?.base === base : name === base);
  const inCell = [...context.namesInCells].find(([name]) => isMeant(name))?.[1];
  return inCell ?? context.links.find(({ agents }) => occurrence.kind === 'agent' && agents?.some(isMeant))?.node.path;
}

const usesConstant = ({ node }: AnalysedInstance, name: string) =>
  AstUtils.streamAllContents(node).some((part) => isUse(part) && part.name === name && !part.called);

function isTaken(instance: AnalysedInstance, occurrence: Occurrence, name: string): boolean {
  const { occurrences, definitions } = instance.context;
  const { kind } = occurrence;
  if (kind === 'attribute')
    return (
      name.toLowerCase() === 'cost' ||
      occurrences.some(
        (other) =>
          other.kind === kind &&
          other.node.name.toLowerCase() === name.toLowerCase() &&
          name.toLowerCase() !== occurrence.node.name.toLowerCase(),
      )
    );
  if (kind === 'agent' && CONSTANTS.has(name) && usesConstant(instance, name)) return true;
  if (kind === 'function' && FUNCTIONS.has(name)) return true;
  // A variable or a definition would hide an agent that an expression names, or a built-in constant.
  const isBare = (other: Occurrence) => other.node.$type === 'Use' || other.node.$container?.$type === 'SetMember';
  const mentions = occurrences.filter((other) => other.kind === 'agent' && isBare(other));
  if (
    kind === 'agent' &&
    mentions.some((other) => other.node.name === occurrence.node.name) &&
    (definitions.byName.has(name) || occurrences.some((other) => other.kind === 'variable' && other.node.name === name))
  )
    return true;
  if (VALUES.includes(kind) && (CONSTANTS.has(name) || mentions.some((other) => other.node.name === name))) return true;
  const namespace = namespaceOf(instance, occurrence);
  if (namespace) {
    return (kind === 'agent' ? [instance.context.agents, instance.context.owners] : [namespace]).some((each) =>
      spellingOf(occurrence).isIndexed
        ? each.names.some((other) => splitIndex(other)?.base === name)
        : each.find(name) !== undefined,
    );
  }
  // Parameters, teams and variables can capture one another. A variable can do so only within the item that it repeats.
  const isValue = (each: Occurrence) => VALUES.includes(each.kind);
  const scope = occurrence.binder?.$container ? spanOf(occurrence.binder.$container) : { offset: 0, end: Infinity };
  return occurrences.some((other) => {
    if (other.node.name !== name || !(isValue(occurrence) ? isValue(other) : other.kind === occurrence.kind))
      return false;
    return spanOf(other.node).offset >= scope.offset && spanOf(other.node).end <= scope.end;
  });
}
