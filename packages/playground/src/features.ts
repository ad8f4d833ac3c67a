import type * as lsp from 'vscode-languageserver-protocol';
import type { Connection } from './connection.js';
import { LANGUAGE } from './editor.js';
import { monaco } from './monaco.js';

// Monaco's providers, each answered by the language server. LSP counts from 0, and Monaco from 1.

export const toPosition = ({ lineNumber, column }: monaco.IPosition): lsp.Position => ({
  line: lineNumber - 1,
  character: column - 1,
});
const toRange = (range: monaco.Range): lsp.Range => ({
  start: toPosition(range.getStartPosition()),
  end: toPosition(range.getEndPosition()),
});
export const fromRange = ({ start, end }: lsp.Range) =>
  new monaco.Range(start.line + 1, start.character + 1, end.line + 1, end.character + 1);
const fromEdit = ({ range, newText }: lsp.TextEdit) => ({ range: fromRange(range), text: newText });

const fromChanges = (
  model: monaco.editor.ITextModel,
  edit?: lsp.WorkspaceEdit | null,
): monaco.languages.WorkspaceEdit => ({
  edits: Object.values(edit?.changes ?? {})
    .flat()
    .map((change) => ({ resource: model.uri, versionId: undefined, textEdit: fromEdit(change) })),
});

const { languages } = monaco;
const Kind = languages.CompletionItemKind;
/** By LSP's number. */
const KINDS: Record<number, monaco.languages.CompletionItemKind | undefined> = {
  3: Kind.Function,
  5: Kind.Field,
  6: Kind.Variable,
  7: Kind.Class,
  10: Kind.Property,
  14: Kind.Keyword,
  15: Kind.Snippet,
  17: Kind.File,
  20: Kind.EnumMember,
  21: Kind.Constant,
  22: Kind.Struct,
};

export function provideViews(server: Connection, legend: lsp.SemanticTokensLegend): void {
  /** The server says when a view has changed without an edit. */
  const refreshes = <T>(view: string): monaco.IEvent<T> => {
    const emitter = new monaco.Emitter<T>();
    server.rpc.onRequest(`workspace/${view}/refresh`, () => emitter.fire(undefined as T));
    return emitter.event;
  };
  languages.registerCodeLensProvider(LANGUAGE, {
    onDidChange: refreshes('codeLens'),
    async provideCodeLenses() {
      const lenses = (await server.ask<Required<lsp.CodeLens>[]>('codeLens')) ?? [];
      return {
        lenses: lenses.map(({ range, command }) => ({
          range: fromRange(range),
          command: { ...command, id: command.command },
        })),
      };
    },
  });
  languages.registerInlayHintsProvider(LANGUAGE, {
    onDidChangeInlayHints: refreshes('inlayHint'),
    async provideInlayHints(_, range) {
      const found = (await server.ask<lsp.InlayHint[]>('inlayHint', { range: toRange(range) })) ?? [];
      const hints = found.map(({ position, label, tooltip }) => ({
        label: label as string,
        tooltip: tooltip as string | undefined,
        position: { lineNumber: position.line + 1, column: position.character + 1 },
        paddingLeft: true,
      }));
      return { hints, dispose() {} };
    },
  });
  languages.registerDocumentSemanticTokensProvider(LANGUAGE, {
    onDidChange: refreshes('semanticTokens'),
    getLegend: () => legend,
    provideDocumentSemanticTokens: async () => ({
      data: Uint32Array.from((await server.ask<lsp.SemanticTokens>('semanticTokens/full'))?.data ?? []),
    }),
    releaseDocumentSemanticTokens() {},
  });
}

export function provideEditing(server: Connection, editor: monaco.editor.ICodeEditor): void {
  server.rpc.onRequest('workspace/applyEdit', ({ edit }: lsp.ApplyWorkspaceEditParams) => {
    const edits = Object.values(edit.changes ?? {})
      .flat()
      .map(fromEdit);
    editor.pushUndoStop();
    const applied = editor.executeEdits('server', edits);
    editor.pushUndoStop();
    return { applied };
  });
  const at = (position: monaco.IPosition) => ({ position: toPosition(position) });
  languages.registerHoverProvider(LANGUAGE, {
    async provideHover(_, position) {
      const hover = await server.ask<Required<lsp.Hover>>('hover', at(position));
      return (
        hover && { range: fromRange(hover.range), contents: [{ value: (hover.contents as lsp.MarkupContent).value }] }
      );
    },
  });
  languages.registerCompletionItemProvider(LANGUAGE, {
    triggerCharacters: ['.'],
    async provideCompletionItems(_, position, { triggerKind, triggerCharacter }) {
      const list = await server.ask<lsp.CompletionList>('completion', {
        ...at(position),
        context: { triggerKind: triggerKind + 1, triggerCharacter },
      });
      const suggestions = (list?.items ?? []).map(
        ({ label, kind = 0, detail, documentation, filterText, sortText, insertTextFormat, textEdit }) => {
          const { range, text: insertText } = fromEdit(textEdit as lsp.TextEdit);
          const insertTextRules =
            insertTextFormat === 2 ? languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined;
          return {
            label,
            kind: KINDS[kind] ?? Kind.Text,
            detail,
            documentation,
            filterText,
            sortText,
            range,
            insertText,
            insertTextRules,
          };
        },
      );
      return { suggestions, incomplete: list?.isIncomplete };
    },
  });
  languages.registerCodeActionProvider(LANGUAGE, {
    async provideCodeActions(model, range) {
      const found =
        (await server.ask<lsp.CodeAction[]>('codeAction', { range: toRange(range), context: { diagnostics: [] } })) ??
        [];
      return {
        actions: found.map(({ title, kind, isPreferred, edit }) => ({
          title,
          kind,
          isPreferred,
          edit: fromChanges(model, edit),
        })),
        dispose() {},
      };
    },
  });
  languages.registerDocumentFormattingEditProvider(LANGUAGE, {
    provideDocumentFormattingEdits: async (_, options) =>
      (await server.ask<lsp.TextEdit[]>('formatting', { options }))?.map(fromEdit),
  });
  languages.registerRenameProvider(LANGUAGE, {
    provideRenameEdits: (model, position, newName) =>
      server.ask<lsp.WorkspaceEdit>('rename', { ...at(position), newName }).then(
        (edit) => fromChanges(model, edit),
        (error: Error) => ({ edits: [], rejectReason: error.message }),
      ),
  });
  languages.registerDefinitionProvider(LANGUAGE, {
    async provideDefinition(model, position) {
      const found = (await server.ask<lsp.Location[]>('definition', at(position))) ?? [];
      return found
        .filter(({ uri }) => uri === server.uri)
        .map(({ range }) => ({ uri: model.uri, range: fromRange(range) }));
    },
  });
}
