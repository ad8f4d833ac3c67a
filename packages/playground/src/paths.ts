// Which of a project's files a path in its text means.

import { normalName } from '@contract-lab/language/text';
import type { Project } from './project.js';

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1).normalize('NFC');

/** One spelling for each place. Only its start may hold `..`, and an absolute path counts as a relative one. */
export function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path
    .normalize('NFC')
    .replace(/^([a-z]):(?=[\\/])/i, '$1')
    .split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** The way from the folder of one file to another file. */
export function pathFrom(file: string, target: string): string {
  const [folders, parts] = [file.split('/').slice(0, -1), target.split('/')];
  let shared = 0;
  while (shared < folders.length && folders[shared] === parts[shared]) shared++;
  return '../'.repeat(folders.length - shared) + parts.slice(shared).join('/');
}

/** Comments, text, quoted names and words. A quote may lack its end. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|'[^'\r\n]*'|"((?:\\.|[^"\\\r\n])*)"?|“([^“”"\r\n]*)[”"]?|\p{ID_Continue}+|\S/gu;

/** The paths after `from` and `weights`. The parser cannot tell them, since it drops what has a syntax error. */
export function pathsIn(text: string): string[] {
  const paths = new Set<string>();
  let previous = '';
  for (const [token, straight, curly] of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    const path = straight?.replace(/\\(["\\])/g, '$1') ?? curly;
    if (path && (previous === 'from' || previous === 'weights')) paths.add(plainPath(path));
    previous = token;
  }
  return [...paths];
}

const isSame = (first: string, second: string) => normalName(first) === normalName(second);

export const namesakes = (file: string, paths: Iterable<string>): string[] =>
  [...paths].filter((path) => isSame(baseName(path), baseName(file)));

/** The file at that path. Failing that, the one of its name without a folder, unless another of `paths` has that name. */
export function fileAt(path: string, data: Project['data'], paths: string[]): string | undefined {
  const at = (place: string) => (data.has(place) ? place : [...data.keys()].find((file) => isSame(file, place)));
  const isContested = namesakes(path, paths).some((other) => !isSame(other, path));
  return at(path) ?? (isContested ? undefined : at(baseName(path)));
}

/** The files that the text reads, each with the path that it is read by. */
export function filesRead({ text, data }: Project): Map<string, string> {
  const paths = pathsIn(text);
  return new Map(
    paths.flatMap((path) => {
      const file = fileAt(path, data, paths);
      return file === undefined ? [] : [[file, path] as const];
    }),
  );
}

/** The project with only the data files that it reads, and the paths of the others. */
export function asRead(project: Project): { project: Project; unread: string[] } {
  const read = filesRead(project);
  return {
    project: { ...project, data: new Map([...project.data].filter(([file]) => read.has(file))) },
    unread: [...project.data.keys()].filter((file) => !read.has(file)),
  };
}
