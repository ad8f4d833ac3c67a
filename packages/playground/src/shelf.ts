import { createStore, delMany, get, getMany, keys, promisifyRequest } from 'idb-keyval';
import type { Project } from './project.js';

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

/** The place of one open project on the shelf. An example or a link gets a new place when it is first changed. */
export class Place {
  private readonly writer = newId();
  private savedData: Project['data'] | undefined;

  constructor(
    public id?: string,
    /** Whose version this tab has seen. */
    private seen?: Pick<Saved, 'writer' | 'savedAt'>,
  ) {}

  static async open(id: string): Promise<[Project, Place] | undefined> {
    const [saved, data] = await Promise.all([
      get<Saved>(`text ${id}`, store),
      get<Project['data']>(`data ${id}`, store),
    ]);
    if (!saved) return undefined;
    const place = new Place(id, saved);
    place.savedData = data;
    return [{ name: saved.name, text: saved.text, data: data ?? new Map() }, place];
  }

  /** If another tab has written there meanwhile, this version goes beside that one. */
  save({ name, text, data }: Project): Promise<void> {
    this.id ??= newId();
    return store('readwrite', (objects) => {
      const request = objects.get(`text ${this.id}`);
      request.onsuccess = () => {
        const there: Saved | undefined = request.result;
        const isOurs =
          there &&
          (there.writer === this.writer || (there.writer === this.seen?.writer && there.savedAt === this.seen.savedAt));
        if (there && !isOurs) this.id = newId();
        objects.put({ id: this.id, name, text, writer: this.writer, savedAt: Date.now() }, `text ${this.id}`);
        if (!isOurs || data !== this.savedData) objects.put(data, `data ${this.id}`);
        this.savedData = data;
      };
      return promisifyRequest(objects.transaction).catch((error) => {
        this.savedData = undefined;
        throw error;
      });
    });
  }

  remove(): Promise<void> {
    return delMany([`text ${this.id}`, `data ${this.id}`], store);
  }
}
