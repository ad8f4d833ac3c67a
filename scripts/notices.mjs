import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** Each is the licence file of the npm package of that name, but for jStat's, which is a comment in Plot. */
const TEXTS = 'scripts/licences';

/** What packages have copied in without declaring it: the bundled file that holds it, its name, and its texts. */
const COPIES = [
  [
    /\/monaco-editor\/.*codicon\.ttf$/,
    'Codicons, the icon font in monaco-editor\n© Microsoft Corporation, https://github.com/microsoft/vscode-codicons\nThe font is unchanged from monaco-editor, and is under CC BY 4.0. Its code is under the MIT licence.',
    'codicons',
    'codicons-code',
  ],
  [/\/monaco-editor\/.*dompurify\.js$/, 'regenerator-runtime, in DOMPurify', 'regenerator-runtime'],
  [/\/csv-(parse|stringify)\/dist\//, 'buffer and ieee754, in csv-parse and csv-stringify', 'buffer-es6'],
  [/\/csv-(parse|stringify)\/dist\//, 'base64-js, in csv-parse and csv-stringify', 'base64-js'],
  [/\/vscode-uri\//, 'path-browserify, in vscode-uri', 'path-browserify'],
  [/\/@observablehq\/plot\//, 'jStat, in @observablehq/plot', 'jstat'],
  [/\/d3-array\//, 'quickselect, in d3-array', 'quickselect'],
  [/\/css-select\//, 'XRegExp, in css-select', 'xregexp'],
  [/\/entities\//, 'he, in entities', 'he'],
  [/\/@chevrotain\/utils\//, 'bluebird, in @chevrotain/utils', 'bluebird'],
];

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();
const manifest = (folder) => JSON.parse(read(`${folder}/package.json`));

/** Where Node would find the package from `folder`. */
function locate(name, folder) {
  const path = posix.join(folder, 'node_modules', name);
  if (existsSync(`${path}/package.json`)) return path;
  if (folder === posix.dirname(folder)) throw new Error(`${name} is not installed, so its licence cannot be read.`);
  return locate(name, posix.dirname(folder));
}

function noticeOf(folder) {
  const { name, version, license } = manifest(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice|third.?party)/i.test(entry.name))
    .map((entry) => read(`${folder}/${entry.name}`));
  return [`${name} ${version}`, ...(texts.length > 0 ? texts : [license])].join('\n\n');
}

/** The licences of the packages that went into some esbuild bundles, and of the code inside those packages. */
export function notices(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((path) => /^(?:\.\/)?(?:[\w/@.-]*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
  );
  // Monaco, Plot and others ship with their dependencies built in, where esbuild cannot see them.
  for (const folder of folders)
    for (const name of Object.keys(manifest(folder).dependencies ?? {})) folders.add(locate(name, folder));
  const copies = COPIES.filter(([file]) => inputs.some((path) => file.test(path))).map(([, title, ...texts]) =>
    [title, ...texts.map((name) => read(`${TEXTS}/${name}.txt`))].join('\n\n'),
  );
  const sections = [
    'Contract Lab includes work from the packages below. The list also has all that they depend on, used here or not.',
    ...[...new Set([...folders].map(noticeOf))].sort(),
    ...copies,
  ];
  // The mark tells a browser that this is UTF-8, which a static host may not.
  return `\ufeff${sections.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
