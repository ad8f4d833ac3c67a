import type { LangiumDocument } from 'langium';
import type {
  DefinitionProvider,
  DocumentHighlightProvider,
  DocumentLinkProvider,
  ReferencesProvider,
} from 'langium/lsp';
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type DocumentLink,
  type Location,
  type LocationLink,
  type ReferenceParams,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import type { Occurrence } from '../../elaboration/scope/occurrence.js';
import { keywordSpan, nameSpan } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import { locate, namespaceOf, occurrenceAt, occurrencesLike, targetOf } from './symbols.js';

export class NavigationProvider
  implements DefinitionProvider, ReferencesProvider, DocumentHighlightProvider, DocumentLinkProvider
{
  constructor(private readonly lab: Lab) {}

  getDefinition(document: LangiumDocument, params: TextDocumentPositionParams): LocationLink[] {
    const { file, instance, occurrence, all, place } = this.lookUp(document, params);
    if (!instance || !occurrence) return [];
    const [namespace, target] = [namespaceOf(instance, occurrence), targetOf(occurrence)];
    const isKnown = namespace && target !== undefined && !occurrence.declares;
    const locations = isKnown ? [locate(file, namespace, target)] : all.filter(({ declares }) => declares).map(place);
    // LSP has plain locations for a client without links, though Langium's type does not.
    if (!this.lab.Client.capabilities.textDocument?.definition?.linkSupport)
      return locations as unknown as LocationLink[];
    return locations.map(({ uri, range }) => ({
      targetUri: uri,
      targetRange: range,
      targetSelectionRange: range,
      originSelectionRange: place(occurrence).range,
    }));
  }

  findReferences(document: LangiumDocument, params: ReferenceParams): Location[] {
    const { all, place } = this.lookUp(document, params);
    return all.filter(({ declares }) => params.context.includeDeclaration || !declares).map(place);
  }

  getDocumentHighlight(document: LangiumDocument, params: TextDocumentPositionParams): DocumentHighlight[] {
    const { all, place } = this.lookUp(document, params);
    return all.map((occurrence) => ({
      range: place(occurrence).range,
      kind: occurrence.declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
  }

  getDocumentLinks(document: LangiumDocument): DocumentLink[] {
    const file = this.lab.Files.of(document);
    const links = file.analysis.instances.flatMap(({ context }) =>
      context.links.filter(({ node }) => context.owns(node)),
    );
    return links.map(({ node, uri }) => ({ range: file.range(keywordSpan(node)), target: uri }));
  }

  private lookUp(document: LangiumDocument, { position }: TextDocumentPositionParams) {
    const file = this.lab.Files.of(document);
    const instance = file.instanceAt(position);
    const occurrence = instance && occurrenceAt(instance, file.text.offsetAt(position));
    const all = instance && occurrence ? occurrencesLike(instance, occurrence) : [];
    const place = ({ node }: Occurrence): Location => ({ uri: file.uri, range: file.range(nameSpan(node)) });
    return { file, instance, occurrence, all, place };
  }
}
