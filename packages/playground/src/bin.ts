// What the user deleted or replaced. An entry is stored under `bin <id>`, and its content under `binned <id>`.

import { delMany, get, setMany } from 'idb-keyval';
import type { Project } from './project.js';
import { newId, store, storedUnder } from './shelf.js';

export const KEPT_DAYS = 30;

export interface Binned {
  id: string;
  /** The project that it was, or was in. */
  owner: { id: string; name: string };
  /** Absent for a whole project. */
  file?: string;
  deletedAt: number;
}

/** For a file, `content` has only that. */
export async function putInBin(owner: string, content: Project, file?: string): Promise<Binned> {
  const entry: Binned = { id: newId(), owner: { id: owner, name: content.name }, file, deletedAt: Date.now() };
  await setMany(
    [
      [`bin ${entry.id}`, entry],
      [`binned ${entry.id}`, content],
    ],
    store,
  );
  return entry;
}

export const contentOf = ({ id }: Binned): Promise<Project | undefined> => get(`binned ${id}`, store);

export const erase = ({ id }: Binned): Promise<void> => delMany([`bin ${id}`, `binned ${id}`], store);

/** The latest first. It erases those that are too old. */
export async function binned(): Promise<Binned[]> {
  const entries = await storedUnder<Binned>('bin');
  const isOld = ({ deletedAt }: Binned) => Date.now() - deletedAt > KEPT_DAYS * 86_400_000;
  await Promise.all(entries.filter(isOld).map(erase));
  return entries.filter((entry) => !isOld(entry)).sort((a, b) => b.deletedAt - a.deletedAt);
}
