import { URI, UriUtils } from 'langium';
import type { Storage } from '../base/host.js';
import { DataError } from './data-error.js';

/** Where the data paths of one `.contract` file lead. */
export interface Access {
  /** The URI that relative paths start from, if the file has been saved. */
  folder?: string;
  /** In an untrusted workspace, the URIs of the only folders that may be read. */
  allowed?: string[];
}

/** The URI of the first of a path's `forms` that leads to a file, and the file's stamp. Rejects with a `DataError`. */
export async function locate(
  storage: Storage,
  forms: string[],
  { folder, allowed }: Access,
): Promise<{ uri: string; stamp: string }> {
  // As Windows and macOS may have spelt it.
  const spellings = new Set(
    forms.flatMap((form) => [form, form.replaceAll('\\', '/')]).flatMap((text) => [text, text.normalize('NFD')]),
  );
  const uris = [...spellings].map((path) => resolve(storage, folder, path));
  for (const uri of allowed ? uris : []) {
    if (await isAllowed(storage, uri, allowed as string[])) continue;
    const cause = 'it lies outside this workspace, which is not trusted. Trust the workspace to read it.';
    throw new DataError({ code: 'untrusted-file', cause });
  }
  for (const uri of uris) {
    const stamp = await storage.stamp(uri);
    if (stamp !== '') return { uri, stamp };
  }
  return { uri: uris[0], stamp: '' };
}

function resolve(storage: Storage, folder: string | undefined, path: string): string {
  // `file:////server/share` holds a path that starts with two slashes.
  const [, share] = /^file:\/\/\/*(\/\/.*)/is.exec(path) ?? [];
  if (share) return resolve(storage, folder, URI.parse(`file://${share.slice(1)}`).path.replace('/', '//'));
  const absolute = /^file:\/\//i.test(path)
    ? path.replace(/^file:\/\/(localhost(?=\/))?/i, 'file://')
    : storage.uriOf(path);
  if (absolute !== undefined) return URI.parse(absolute).toString();
  if (folder !== undefined) return UriUtils.resolvePath(URI.parse(folder), path).toString();
  const cause = 'a relative path needs a folder to start from. Save this file first.';
  throw new DataError({ code: 'unreadable-file', cause });
}

/** It must lie in one of the folders as written, and also once links are followed. */
async function isAllowed(storage: Storage, uri: string, folders: string[]): Promise<boolean> {
  // The old side of a diff is a past state of the workspace, under another scheme.
  const place = uri.replace(/^git:/, 'file://');
  for (const folder of folders) {
    if (!isWithin(folder, place)) continue;
    if ((await storage.stamp(uri)) === '' || isWithin(await storage.follow(folder), await storage.follow(place)))
      return true;
  }
  return false;
}

function isWithin(folder: string, uri: string): boolean {
  const [outer, inner] = [folder, uri].map((text) => URI.parse(text).with({ query: '', fragment: '' }).toString());
  return `${inner}/`.startsWith(outer.replace(/\/?$/, '/'));
}

/** A file as people know it: by its path, if it is on disk. */
export function shownPath(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : parsed.with({ query: '' }).toString(true);
}
