import type { PublishDiagnosticsParams } from 'vscode-languageserver-protocol';
import type { Connection } from './connection.js';
import { button, element, listItem } from './dialogs.js';
import { LANGUAGE } from './editor.js';
import { fromRange } from './features.js';
import { monaco } from './monaco.js';

const { MarkerSeverity } = monaco;
const SEVERITIES = [MarkerSeverity.Error, MarkerSeverity.Warning, MarkerSeverity.Info, MarkerSeverity.Hint];
const MAX_LISTED = 50;

export function select(editor: monaco.editor.ICodeEditor, range: monaco.Range): void {
  editor.setSelection(range);
  editor.revealRangeInCenter(range);
  editor.focus();
}

/** Marks the diagnostics in the text, and lists them below it, since a phone cannot hover. */
export function showProblems(server: Connection, editor: monaco.editor.ICodeEditor): void {
  server.rpc.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }: PublishDiagnosticsParams) => {
    const model = editor.getModel();
    if (uri !== server.uri || !model) return;
    const markers = diagnostics.map(({ range, message, severity = 1, tags }) => ({
      ...fromRange(range),
      message: message as string,
      severity: SEVERITIES[severity - 1],
      tags,
    }));
    monaco.editor.setModelMarkers(model, LANGUAGE, markers);
    const listed = markers.filter(({ severity }) => severity >= MarkerSeverity.Warning).slice(0, MAX_LISTED);
    element('problems').replaceChildren(
      ...listed.map((marker) => {
        const isError = marker.severity === MarkerSeverity.Error;
        const label = `${isError ? '✗' : '⚠'} Line ${marker.startLineNumber}: ${marker.message}`;
        return listItem(
          button(label, () => select(editor, monaco.Range.lift(marker)), { className: isError ? 'error' : '' }),
        );
      }),
    );
  });
}
