import configuration from 'contract-lab-vscode/language-configuration.json';
import { monaco } from './monaco.js';

export const LANGUAGE = 'contract';
const NARROW = matchMedia('(max-width: 800px)');

/** The server colours the names. A word that it does not colour is a keyword. */
const TOKENS: monaco.languages.IMonarchLanguage = {
  unicode: true,
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/"(?:\\.|[^"\\])*"?|'[^']*'/, 'string'],
      [/[\p{L}_][\p{L}\p{N}_]*(?=\()/u, 'function'],
      [/[\p{L}_][\p{L}\p{N}_]*/u, 'keyword'],
      [/\d+(?:\.\d+)?(?:[eE][+-]?\d+)?%?/, 'number'],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
  },
};

/** For light and for dark. */
const COLORS = {
  variable: ['24292f', 'dddddd'],
  parameter: ['24292f', 'dddddd'],
  property: ['24292f', 'dddddd'],
  enumMember: ['0070c1', '4fc1ff'],
  struct: ['267f99', '4ec9b0'],
  class: ['267f99', '4ec9b0'],
  function: ['795e26', 'dcdcaa'],
};

export function createEditor(container: HTMLElement): monaco.editor.IStandaloneCodeEditor {
  Object.assign(self, { MonacoEnvironment: { getWorker: () => new Worker('editor-worker.js', { type: 'module' }) } });
  const { wordPattern, ...rest } = configuration;
  monaco.languages.register({ id: LANGUAGE });
  monaco.languages.setMonarchTokensProvider(LANGUAGE, TOKENS);
  monaco.languages.setLanguageConfiguration(LANGUAGE, {
    ...(rest as unknown as monaco.languages.LanguageConfiguration),
    surroundingPairs: rest.surroundingPairs.map(([open, close]) => ({ open, close })),
    wordPattern: new RegExp(wordPattern.pattern, wordPattern.flags),
  });
  for (const [k, base] of (['vs', 'vs-dark'] as const).entries()) {
    const rules = Object.entries(COLORS).flatMap(([token, shades]) => [
      { token, foreground: shades[k] },
      ...['chosen', 'declaration.chosen'].map((modifiers) => ({ token: `${token}.${modifiers}`, fontStyle: 'bold' })),
    ]);
    const quiet = k === 0 ? '#59636e' : '#a8a8a8';
    monaco.editor.defineTheme(k === 0 ? 'light' : 'dark', {
      base,
      inherit: true,
      rules,
      colors: {
        'editorCodeLens.foreground': quiet,
        'editorInlayHint.foreground': quiet,
        'editorInlayHint.background': '#88888826',
      },
    });
  }
  const editor = monaco.editor.create(container, {
    model: null,
    ariaLabel: 'The .contract file. Press Escape to leave the editor.',
    automaticLayout: true,
    fixedOverflowWidgets: true,
    minimap: { enabled: false },
    scrollBeyondLastLine: false,
    scrollbar: { alwaysConsumeMouseWheel: false },
    padding: { top: 8, bottom: 8 },
    wordBasedSuggestions: 'off',
    // A line must not break inside a number.
    wordWrapBreakAfterCharacters: ' ,',
    wordWrapBreakBeforeCharacters: '',
    wrappingIndent: 'indent',
    inlayHints: { maximumLength: 0, padding: true },
    'semanticHighlighting.enabled': true,
  });
  const fit = () =>
    editor.updateOptions(
      NARROW.matches
        ? { fontSize: 12, lineNumbers: 'off', lineDecorationsWidth: 10, wordWrap: 'on' }
        : { fontSize: 14, lineNumbers: 'on', lineNumbersMinChars: 4, wordWrap: 'off' },
    );
  NARROW.addEventListener('change', fit);
  fit();
  return editor;
}
