import { COMMANDS } from '@contract-lab/language/protocol';
import type { SemanticTokensOptions, ShowMessageParams } from 'vscode-languageserver-protocol';
import { Connection } from './connection.js';
import { Desk } from './desk.js';
import { ask, complain, element, notify, pin } from './dialogs.js';
import { createEditor, LANGUAGE } from './editor.js';
import { fromRange, provideEditing, provideViews, toPosition } from './features.js';
import { showBin } from './lists.js';
import { monaco } from './monaco.js';
import { select, showProblems } from './problems.js';
import { Results } from './results.js';
import { downloadProject, share } from './sharing.js';
import { followTheme } from './theme.js';

const START = { line: 0, character: 0 };

const server = new Connection(() =>
  notify('The language server could not run. Reload the page, or try a newer browser.', true),
);
const editor = createEditor(element('editor'));
const frame = element<HTMLIFrameElement>('results');

const results = new Results(server, frame, {
  reveal({ uri, range }) {
    if (uri === server.uri) select(editor, fromRange(range));
    else notify(`That agent is in row ${range.start.line + 1} of ${server.pathOf(uri)}.`);
  },
  drop: (files) => desk.add(files),
});

const desk: Desk = new Desk({
  opened(project) {
    const [old, model] = [editor.getModel(), monaco.editor.createModel(project.text, LANGUAGE)];
    model.updateOptions({ tabSize: 2, insertSpaces: true });
    model.onDidChangeContent(() => {
      notify('');
      server.change(model.getValue());
      desk.edit(model.getValue());
    });
    server.open({ ...project, text: model.getValue() });
    editor.setModel(model);
    old?.dispose();
    results.clear();
    element('problems').replaceChildren();
    server.execute(COMMANDS.details, server.uri, START);
  },
  renamed(project) {
    server.open(project);
    showAgain();
    results.clear();
  },
  dataChanged(data) {
    server.data = data;
    showAgain();
  },
});

const showAgain = () => server.execute(COMMANDS.details, server.uri, results.instance ?? START);

/** Solves the instance at the cursor, and shows it. */
async function solve(): Promise<void> {
  const place = [server.uri, toPosition(editor.getPosition() ?? { lineNumber: 1, column: 1 })];
  notify('');
  await server.execute(COMMANDS.solve, ...place);
  await server.execute(COMMANDS.details, ...place);
}

for (const command of Object.values(COMMANDS)) {
  monaco.editor.registerCommand(
    command,
    async (_, uri: string, instance: string, param?: string, suggestion?: string) => {
      const range =
        command === COMMANDS.sweep
          ? await ask(`Sweep ${param} over a range such as 1..200, or 0..1 step 5%`, suggestion)
          : '';
      if (range === undefined) return;
      notify('');
      // A search has its result in the text, and no page in the panel.
      if (command !== COMMANDS.search && command !== COMMANDS.writeWitness) results.show({ uri, instance });
      await server.execute(command, uri, instance, param, range);
    },
  );
}
editor.addAction({
  id: 'solve',
  label: 'Solve',
  keybindings: [monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter],
  run: solve,
});
// Tab indents, so the keyboard needs another way out. Monaco's own uses of Escape come first.
element('editor').addEventListener('keydown', ({ key, defaultPrevented }) => {
  if (key === 'Escape' && !defaultPrevented && editor.hasTextFocus()) element('solve').focus();
});

const CLICKS: Record<string, () => unknown> = {
  solve,
  stop: () => server.execute(COMMANDS.stop, server.uri),
  format: () => editor.getAction('editor.action.formatDocument')?.run(),
  pick: () => element('files').click(),
  download: () => downloadProject(desk.project),
  share: () => share(desk.project),
  new: () => desk.createBlank(),
  rename: () => desk.rename(),
  delete: () => desk.recovery.removeProject(),
  deleted: () => showBin((entry) => desk.recovery.restore(entry)),
  dismiss: () => pin(''),
};
for (const [id, action] of Object.entries(CLICKS))
  element(id).onclick = () => Promise.resolve(action()).catch(complain);

const [menu, picker] = [element<HTMLSelectElement>('projects'), element<HTMLInputElement>('files')];
menu.onchange = () => desk.open(menu.value).catch(complain);
picker.onchange = () => {
  desk.add([...(picker.files ?? [])]);
  picker.value = '';
};
const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files');
addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault(), true);
addEventListener(
  'drop',
  (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    desk.add([...(event.dataTransfer?.files ?? [])]);
  },
  true,
);
addEventListener('hashchange', () => desk.followAddress().catch(complain));

server.rpc.onNotification('window/showMessage', ({ type, message }: ShowMessageParams) => notify(message, type < 3));
server.ready.then(({ capabilities }) =>
  provideViews(server, (capabilities.semanticTokensProvider as SemanticTokensOptions).legend),
);
provideEditing(server, editor);
showProblems(server, editor);
followTheme(frame);
desk.start().catch(complain);
// For boot.ts.
document.documentElement.dataset.started = 'yes';
