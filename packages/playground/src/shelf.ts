import { createStore, getMany, keys, promisifyRequest } from 'idb-keyval';
import type { Project } from './project.js';
import { hold, isOpenElsewhere } from './tabs.js';

/** A project as it is stored, under `text <id>`. Its data is under `data <id>`, so that typing does not write that again. */
export interface Saved {
  id: string;
  name: string;
  text: string;
  /** The tab that wrote it last. */
  writer: string;
  savedAt: number;
}

const store = createStore('contract-lab', 'projects');
const newId = () => `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`;

/** The user's own work, the latest first. */
export async function savedProjects(): Promise<Saved[]> {
  const names = (await keys<string>(store)).filter((key) => key.startsWith('text '));
  return (await getMany<Saved>(names, store))
    .filter((saved) => saved !== undefined)
    .sort((a, b) => b.savedAt - a.savedAt);
}

const versionOf = ({ writer, savedAt }: Saved) => `${writer} ${savedAt}`;

/** The place of one open project on the shelf. An example or a link gets a new place when it is first changed. */
export class Place {
  id: string | undefined;
  /** The one that this tab last read or wrote. */
  version: string | undefined;
  /** Set once this tab's changes have gone into a copy. */
  copyName: string | undefined;
  private readonly writer = newId();
  private savedData: Project['data'] | undefined;
  private waiting: Project | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private lastSave = Promise.resolve();
  private release = () => {};

  static async open(id: string): Promise<[Project, Place] | undefined> {
    const place = new Place();
    await place.moveTo(id);
    try {
      const [saved, data] = (await getMany([`text ${id}`, `data ${id}`], store)) as [Saved?, Project['data']?];
      if (!saved) return undefined;
      [place.version, place.savedData] = [versionOf(saved), data];
      return [{ name: saved.name, text: saved.text, data: data ?? new Map() }, place];
    } finally {
      if (!place.version) place.close();
    }
  }

  /** Changes that come during a write are written together after it. */
  save(project: Project): Promise<void> {
    const isQueued = this.waiting !== undefined;
    this.waiting = project;
    if (isQueued) return this.lastSave;
    this.lastSave = this.inTurn(() => {
      const latest = this.waiting ?? project;
      this.waiting = undefined;
      return this.write(latest);
    });
    return this.lastSave;
  }

  /** Undefined if the browser cannot tell. */
  async isShared(): Promise<boolean | undefined> {
    return this.id !== undefined && isOpenElsewhere(this.id);
  }

  /** Returns false, and removes nothing, if another tab has written there meanwhile. */
  remove(): Promise<boolean> {
    return this.inTurn(() =>
      this.ifUnchanged((objects) => {
        for (const part of ['text', 'data']) objects.delete(`${part} ${this.id}`);
      }),
    );
  }

  /** Leaves it to other tabs, once all is written. */
  close(): void {
    this.inTurn(async () => this.release());
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => {});
    return result;
  }

  private async moveTo(id: string): Promise<void> {
    this.release();
    this.release = await hold(id);
    [this.id, this.version, this.savedData] = [id, undefined, undefined];
  }

  /** If another tab has it open, or has written there meanwhile, this version goes beside that one. */
  private async write(project: Project): Promise<void> {
    if (!this.id) await this.moveTo(newId());
    if (!(await this.isShared()) && (await this.put(project))) return;
    this.copyName = `${this.copyName ?? project.name} copy`;
    await this.moveTo(newId());
    await this.put(project);
  }

  private async put({ name, text, data }: Project): Promise<boolean> {
    const { id = '', writer } = this;
    const saved: Saved = { id, name: this.copyName ?? name, text, writer, savedAt: Date.now() };
    const isWritten = await this.ifUnchanged((objects, isEmpty) => {
      objects.put(saved, `text ${id}`);
      if (isEmpty || data !== this.savedData) objects.put(data, `data ${id}`);
    });
    if (isWritten) [this.version, this.savedData] = [versionOf(saved), data];
    return isWritten;
  }

  /** One transaction checks and changes, so no other tab can come between. */
  private ifUnchanged(change: (objects: IDBObjectStore, isEmpty: boolean) => void): Promise<boolean> {
    return store('readwrite', async (objects) => {
      let isUnchanged = false;
      const request: IDBRequest<Saved | undefined> = objects.get(`text ${this.id}`);
      request.onsuccess = () => {
        const there = request.result;
        isUnchanged = !there || versionOf(there) === this.version;
        if (isUnchanged) change(objects, !there);
      };
      await promisifyRequest(objects.transaction);
      return isUnchanged;
    });
  }
}
