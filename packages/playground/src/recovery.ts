import { type Binned, contentOf, erase, KEPT_DAYS, putInBin } from './bin.js';
import { ask, download, listed, pin } from './dialogs.js';
import { baseName } from './paths.js';
import type { Project } from './project.js';
import type { Safekeeping } from './safekeeping.js';
import type { Place } from './shelf.js';

/** What it needs of the desk. */
interface Desk {
  readonly project: Project;
  readonly place: Place;
  readonly keeping: Safekeeping;
  open(key: string): Promise<void>;
  create(project: Project, id: string): Promise<void>;
  leave(place: Place): Promise<void>;
  save(): Promise<void>;
  setData(data: Project['data']): Promise<void>;
  drawMenu(): Promise<void>;
}

/** Deletes and replaces by way of the bin, and brings things back from it. */
export class Recovery {
  constructor(private readonly desk: Desk) {}

  /** Asks first, and leaves alone what another tab has open or has changed. */
  async removeProject(): Promise<void> {
    const { desk } = this;
    const { place, project } = desk;
    const { name } = project;
    const refuse = () => pin(`${name} is not deleted, because another tab has it open. Close that tab, and try again.`);
    const isShared = await place.isShared();
    if (isShared) return refuse();
    const doubt = isShared === undefined ? ' If another tab has it open, it is deleted there too.' : '';
    if ((await ask(`Delete your ${name}? You can restore it for ${KEPT_DAYS} days.${doubt}`)) === undefined) return;
    if (await place.isShared()) return refuse();
    const kept = await this.keep(project);
    if (!kept) return;
    if (!(await place.remove())) {
      await Promise.all(kept.map(erase));
      return pin(`${name} is not deleted, because another tab has changed it. Reload to see that version.`);
    }
    await desk.leave(place);
    this.offerUndo(`${name} is deleted.`, kept);
  }

  /** Sets files of the open project, or with `undefined` removes them. Returns whether it did. */
  async change(files: ReadonlyMap<string, Uint8Array | undefined>): Promise<boolean> {
    const { desk } = this;
    const { place } = desk;
    const lost = [...desk.project.data].filter(([path, old]) => files.has(path) && !isEqual(old, files.get(path)));
    // An example has no place to be restored to until it is saved.
    if (lost.length > 0) await desk.save();
    const kept: Binned[] = [];
    for (const [path, bytes] of lost) {
      const entries =
        place === desk.place && (await this.keep({ ...desk.project, text: '', data: new Map([[path, bytes]]) }, path));
      if (!entries) return false;
      kept.push(...entries);
    }
    if (place !== desk.place) return false;
    const data = new Map(desk.project.data);
    for (const [path, bytes] of files) {
      if (bytes) data.set(path, bytes);
      else data.delete(path);
    }
    const saving = desk.setData(data);
    const paths = lost.map(([path]) => path);
    const fate = `${paths.length > 1 ? 'are' : 'is'} ${data.has(paths[0]) ? 'replaced' : 'removed'}`;
    this.offerUndo(`${listed(paths)} ${fate}.`, kept);
    await saving;
    return true;
  }

  /** A file goes back into its own project, and no other. */
  async restore(entry: Binned): Promise<void> {
    const { desk } = this;
    const { owner, file } = entry;
    const content = await contentOf(entry);
    if (!content) throw new Error(`${file ?? owner.name} is already restored or erased.`);
    pin('');
    if (file === undefined) await desk.create(content, owner.id);
    else {
      if (desk.place.id !== owner.id) await desk.open(`work ${owner.id}`).catch(() => {});
      if (desk.place.id !== owner.id) {
        pin(`${owner.name} is deleted, so ${file} goes to your downloads.`);
        return download(baseName(file), content.data.get(file) as Uint8Array);
      }
      if (!(await this.change(content.data))) return;
    }
    if (!desk.keeping.hasFailed) await erase(entry);
    await desk.drawMenu();
  }

  /** A full browser must still let the user make room. Undefined if the user would rather not delete it then. */
  private async keep(content: Project, file?: string): Promise<Binned[] | undefined> {
    try {
      return [await putInBin(this.desk.place.id ?? '', content, file)];
    } catch {
      const question = `This browser cannot keep ${file ?? content.name} for you to restore. Lose it for good?`;
      return (await ask(question)) === undefined ? undefined : [];
    }
  }

  private offerUndo(news: string, entries: Binned[]): void {
    if (entries.length === 0) return;
    this.desk.drawMenu();
    pin(news, async () => {
      for (const entry of entries) await this.restore(entry);
    });
  }
}

const isEqual = (first: Uint8Array, second?: Uint8Array) =>
  first.length === second?.length && first.every((byte, k) => byte === second[k]);
