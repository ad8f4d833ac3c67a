import { decode } from '@contract-lab/language/decode';
import { lastOpened, ownBookmark, setBookmark } from './bookmark.js';
import { ask, button, download, element, listItem, notify, pin } from './dialogs.js';
import { exampleTopics, FIRST_EXAMPLE, loadExample } from './examples.js';
import { BadLink, projectIn } from './links.js';
import { baseName, type Project } from './project.js';
import { Safekeeping } from './safekeeping.js';
import { downloadProject } from './sharing.js';
import { Place, savedProjects } from './shelf.js';

const MAX_BYTES = { text: 32 * 2 ** 20, data: 256 * 2 ** 20 };

export interface DeskListener {
  opened(project: Project): void;
  dataChanged(data: Project['data']): void;
  /** Of the data files that the open project reads. */
  namesRead(): Promise<ReadonlySet<string>>;
}

/** The open project. Every change is saved at once, and opening something else never writes over saved work. */
export class Desk {
  project: Project = { name: '', text: '', data: new Map() };
  private place = new Place();
  /** As the menu has it: `work <id>`, `example <path>` or `link`. */
  private key = '';
  private openings = 0;
  private readonly keeping = new Safekeeping();
  /** What was last sent to each place. */
  private readonly latest = new WeakMap<Place, Project>();

  constructor(private readonly listener: DeskListener) {
    // Other tabs may have added or deleted work.
    document.addEventListener('visibilitychange', () => document.hidden || this.drawMenu());
  }

  /** Opens the link in the address, or else what this tab had open. A new tab opens what was open last. */
  async start(): Promise<void> {
    if (await this.openLink()) return;
    const [complaint, own] = [element('notice').textContent, ownBookmark()];
    try {
      await this.open(own?.key ?? lastOpened() ?? `example ${FIRST_EXAMPLE}`);
      if (own?.version && own.version !== this.place.version)
        pin(`Another tab has changed ${this.project.name} since this one showed it. This is the latest version.`);
    } catch {
      await this.open(`example ${FIRST_EXAMPLE}`);
      if (own?.key.startsWith('work '))
        pin(
          'The work that this tab had open cannot be found. It was deleted in another tab, or the browser cleared it.',
        );
    }
    if (complaint) notify(complaint, true);
  }

  /** Going back from a link returns to what was open before it. */
  async followAddress(): Promise<void> {
    if (this.key === 'link' && !location.hash) await this.start();
    else await this.openLink();
  }

  /** Returns whether the address held one that opens. */
  private async openLink(): Promise<boolean> {
    try {
      const project = await projectIn(location.hash);
      if (project) this.take(project, new Place(), 'link');
      return project !== undefined;
    } catch (error) {
      if (!(error instanceof BadLink)) throw error;
      notify(error.message, true);
      return false;
    }
  }

  async open(key: string): Promise<void> {
    const opening = ++this.openings;
    const rest = key.slice(key.indexOf(' ') + 1);
    const isExample = key.startsWith('example ');
    if (!isExample) await this.keeping.settled();
    const found = isExample ? ([await loadExample(rest), new Place()] as const) : await Place.open(rest);
    if (!found) {
      this.drawMenu();
      throw new Error('That work is no longer in this browser.');
    }
    if (opening === this.openings) this.take(found[0], found[1], key);
    else found[1].close();
  }

  edit(text: string): void {
    this.project = { ...this.project, text };
    this.save();
  }

  /** Data files join the open project. Each `.contract` file becomes a project of its own, with the data. */
  async add(files: File[]): Promise<void> {
    const faults = await this.keeping.during(this.bringIn(files));
    notify(faults.join(' '), faults.length > 0);
    if (faults.length > 0) return;
    const { unread } = await this.asRead();
    const unused = files.map(({ name }) => baseName(name)).find((name) => unread.includes(name));
    if (unused) notify(`${unused} is here now. To read it, write for example: agents from "${unused}"`);
  }

  /** Returns why some could not be read. */
  private async bringIn(files: File[]): Promise<string[]> {
    const [added, texts, faults] = [new Map<string, Uint8Array>(), new Map<string, string>(), [] as string[]];
    for (const file of files) {
      const name = baseName(file.name);
      const isText = /\.contract$/i.test(name);
      try {
        if (file.size > MAX_BYTES[isText ? 'text' : 'data']) throw new Error('it is too large');
        const bytes = new Uint8Array(await file.arrayBuffer());
        if (isText) texts.set(name.replace(/\.contract$/i, ''), decode(bytes));
        else added.set(name, bytes);
      } catch (error) {
        faults.push(`${name} cannot be read: ${(error as Error).message}.`);
      }
    }
    // Not before now, since another drop may have added data during the reading.
    const data = new Map([...this.project.data, ...added]);
    for (const [name, text] of texts) {
      this.take({ name, text, data }, new Place(), '');
      await this.save();
    }
    if (texts.size === 0 && added.size > 0) this.setData(data);
    return faults;
  }

  /** The project with only the data files that it reads, and the names of the others. */
  async asRead(): Promise<{ project: Project; unread: string[] }> {
    const { project } = this;
    if (project.data.size === 0) return { project, unread: [] };
    const read = await this.listener.namesRead();
    // The answer may be about another text.
    if (project !== this.project) return this.asRead();
    return {
      project: { ...project, data: new Map([...project.data].filter(([name]) => read.has(name))) },
      unread: [...project.data.keys()].filter((name) => !read.has(name)),
    };
  }

  /** Asks first, and leaves alone what another tab has open or has changed. */
  async remove(): Promise<void> {
    const { place } = this;
    const { name } = this.project;
    const refuse = () => pin(`${name} is not deleted, because another tab has it open. Close that tab, and try again.`);
    const isShared = await place.isShared();
    if (isShared) return refuse();
    const doubt = isShared === undefined ? ' If another tab has it open, it is deleted there too.' : '';
    if ((await ask(`Delete your ${name} from this browser?${doubt}`)) === undefined) return;
    if (await place.isShared()) return refuse();
    if (!(await place.remove()))
      return pin(`${name} is not deleted, because another tab has changed it. Reload to see that version.`);
    if (place !== this.place) return this.drawMenu();
    this.keeping.report('none');
    await this.open(`example ${FIRST_EXAMPLE}`);
  }

  private setData(data: Project['data']): void {
    this.project = { ...this.project, data };
    this.listener.dataChanged(data);
    this.drawData();
    this.save();
  }

  private take(project: Project, place: Place, key: string): void {
    pin('');
    if (this.keeping.hasFailed) this.rescue(this.project);
    this.keeping.report(place.version ? 'saved' : 'none');
    this.openings++;
    this.place.close();
    [this.project, this.place] = [project, place];
    notify('');
    this.listener.opened(project);
    this.drawData();
    this.settleOn(key);
  }

  private save(): Promise<void> {
    const { place, project } = this;
    const saving = place.save(project).then(
      () => {
        if (place === this.place) this.noteSaved();
      },
      () => this.noteFailed(place, project),
    );
    this.latest.set(place, project);
    // A reload may come after the write and before the news of it.
    if (this.key.startsWith('work ')) setBookmark({ key: this.key });
    return this.keeping.during(saving);
  }

  private noteSaved(): void {
    const { id, version, copyName } = this.place;
    if (this.keeping.hasFailed) pin('');
    this.keeping.report('saved');
    this.keeping.askToPersist();
    if (copyName && copyName !== this.project.name) {
      pin(`Another tab is using ${this.project.name}, so your changes here are saved as “${copyName}”.`);
      this.project = { ...this.project, name: copyName };
    }
    if (this.key === `work ${id}`) setBookmark({ key: this.key, version });
    else this.settleOn(`work ${id}`);
  }

  private noteFailed(place: Place, project: Project): void {
    if (place === this.place) {
      this.keeping.report('failed');
      pin('This browser is full, or does not let the page save your work. Download it before you leave.');
    } else if (project === this.latest.get(place)) this.rescue(project);
  }

  /** For work that is neither saved nor open any more. */
  private rescue(project: Project): void {
    pin(`${project.name} could not be saved in this browser, so it goes to your downloads.`);
    this.keeping.during(downloadProject(project)).catch(() => download(`${project.name}.contract`, project.text));
  }

  private settleOn(key: string): void {
    this.key = key;
    if (key !== 'link') {
      if (key) setBookmark({ key, version: this.place.version });
      history.replaceState(null, '', location.pathname + location.search);
    }
    element('delete').hidden = !key.startsWith('work ');
    this.drawMenu();
  }

  private async drawMenu(): Promise<void> {
    const group = (label: string, options: HTMLOptionElement[]) => {
      const list = Object.assign(document.createElement('optgroup'), { label });
      list.append(...options);
      return options.length > 0 ? [list] : [];
    };
    const [work, topics] = await Promise.all([savedProjects().catch(() => []), exampleTopics().catch(() => [])]);
    const when = (time: number) => new Date(time).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' });
    const menu = element<HTMLSelectElement>('projects');
    menu.replaceChildren(
      ...group('From the link', this.key === 'link' ? [new Option(this.project.name, 'link')] : []),
      ...group(
        'Your work',
        work.map(({ id, name, savedAt }) => new Option(`${name} (yours, ${when(savedAt)})`, `work ${id}`)),
      ),
      ...topics.flatMap(({ topic, examples }) =>
        group(
          topic,
          examples.map(({ path, title, summary }) =>
            Object.assign(new Option(title, `example ${path}`), { title: summary }),
          ),
        ),
      ),
    );
    menu.value = this.key;
  }

  private drawData(): void {
    const { data } = this.project;
    const without = (name: string) => new Map([...data].filter(([other]) => other !== name));
    element('data').replaceChildren(
      ...[...data].map(([name, bytes]) =>
        listItem(
          button(name, () => download(name, bytes), { title: `Download ${name}` }),
          button('×', () => this.setData(without(name)), { ariaLabel: `Remove ${name}`, title: `Remove ${name}` }),
        ),
      ),
    );
  }
}
