import { createStore, getMany, keys, promisifyRequest } from 'idb-keyval';
import { distinct, type Project } from './project.js';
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

export const store = createStore('contract-lab', 'projects');
export const newId = (): string => `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`;

export async function storedUnder<T>(kind: string): Promise<T[]> {
  const names = (await keys<string>(store)).filter((key) => key.startsWith(`${kind} `));
  return (await getMany<T>(names, store)).filter((value) => value !== undefined);
}

/** The user's own work, the latest first. */
export const savedProjects = async (): Promise<Saved[]> =>
  (await storedUnder<Saved>('text')).sort((a, b) => b.savedAt - a.savedAt);

/** One that no project has, but for the project of this `id`. */
export async function freeName(name: string, id?: string): Promise<string> {
  const others = (await savedProjects()).filter((saved) => saved.id !== id);
  return distinct(name, new Set(others.map((saved) => saved.name)));
}

const versionOf = ({ writer, savedAt }: Saved) => `${writer} ${savedAt}`;

/** The place of one open project on the shelf. An example or a link gets a new place when it is first changed. */
export class Place {
  id: string | undefined;
  /** The one that this tab last read or wrote. */
  version: string | undefined;
  /** The name that it is saved under, which no other project had. */
  givenName: string | undefined;
  /** Whether it has that name because this tab's changes went into a copy. */
  isCopy = false;
  private readonly writer = newId();
  private savedData: Project['data'] | undefined;
  private waiting: Project | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private lastSave = Promise.resolve();
  private release = () => {};

  constructor(private readonly firstId = newId()) {}

  static async open(id: string): Promise<[Project, Place] | undefined> {
    const place = new Place();
    await place.moveTo(id);
    try {
      const [saved, data] = (await getMany([`text ${id}`, `data ${id}`], store)) as [Saved?, Project['data']?];
      if (!saved) return undefined;
      [place.version, place.savedData, place.givenName] = [versionOf(saved), data, saved.name];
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

  /** The next save takes the project's own name. */
  forgetName(): void {
    [this.givenName, this.isCopy] = [undefined, false];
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
    if (!this.id) await this.moveTo(this.firstId);
    this.givenName ??= await freeName(project.name, this.id);
    if (!(await this.isShared()) && (await this.put(project))) return;
    [this.givenName, this.isCopy] = [await freeName(`${this.givenName} copy`), true];
    await this.moveTo(newId());
    await this.put(project);
  }

  private async put({ name, text, data }: Project): Promise<boolean> {
    const { id = '', writer } = this;
    const saved: Saved = { id, name: this.givenName ?? name, text, writer, savedAt: Date.now() };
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
