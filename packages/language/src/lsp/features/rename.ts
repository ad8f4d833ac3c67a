import type { LangiumDocument } from 'langium';
import type { RenameProvider } from 'langium/lsp';
import {
  LSPErrorCodes,
  type Range,
  type RenameParams,
  ResponseError,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { type AnalysedInstance, isSound, type SoundInstance } from '../../analysis/analyse.js';
import { spanOf } from '../../base/problems.js';
import { normalName } from '../../base/text.js';
import type { Occurrence } from '../../elaboration/context.js';
import { shownName } from '../../elaboration/namespace.js';
import { nameSpan, quote, readName, splitIndex, writeName } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import { namespaceOf, occurrenceAt, occurrencesLike, spellingOf } from './symbols.js';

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
      occurrence.node === instance.node && file.analysis.instances.some((other) => other.name === name);
    if (name !== spellingOf(occurrence).base && (isOtherInstance || isTaken(instance, occurrence, name)))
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
    const source = dataFileNaming(instance, occurrence);
    if (source)
      refuse(
        `${shownName(occurrence.node.name)} comes from the data file ${source}. Rename it there and here together.`,
      );
    return { file, instance, occurrence };
  }
}

/** The data file that declares or mentions an agent, as the source names it. */
function dataFileNaming({ context }: SoundInstance, occurrence: Occurrence): string | undefined {
  if (occurrence.kind !== 'agent') return undefined;
  const { base, isIndexed } = spellingOf(occurrence);
  const isMeant = (name: string) =>
    name.startsWith(base) && (isIndexed ? splitIndex(name)?.base === base : name === base);
  return context.links.find(({ agents }) => agents?.some(isMeant))?.node.path;
}

function isTaken(instance: AnalysedInstance, occurrence: Occurrence, name: string): boolean {
  const namespace = namespaceOf(instance, occurrence);
  if (namespace)
    return spellingOf(occurrence).isIndexed
      ? namespace.names.some((other) => splitIndex(other)?.base === name)
      : namespace.find(name) !== undefined;
  // Parameters, teams and variables can capture one another. A variable can do so only within the item that it repeats.
  const isValue = ({ kind }: Occurrence) => kind === 'param' || kind === 'team' || kind === 'variable';
  const scope = spanOf(occurrence.binder?.$container ?? instance.node);
  return instance.context.occurrences.some((other) => {
    if (other.node.name !== name || !(isValue(occurrence) ? isValue(other) : other.kind === occurrence.kind))
      return false;
    return spanOf(other.node).offset >= scope.offset && spanOf(other.node).end <= scope.end;
  });
}
