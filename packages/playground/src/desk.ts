import { decode } from '@contract-lab/language/decode';
import { button, download, element, listItem, notify } from './dialogs.js';
import { examplePaths, FIRST_EXAMPLE, loadExample } from './examples.js';
import { BadLink, projectIn } from './links.js';
import { preference, remember } from './preferences.js';
import { baseName, type Project } from './project.js';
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
  private hasUnsavedWork = false;

  constructor(private readonly listener: DeskListener) {
    addEventListener('beforeunload', (event) => this.hasUnsavedWork && event.preventDefault());
  }

  /** Opens the link in the address, or else what was open last. */
  async start(): Promise<void> {
    if (await this.openLink()) return;
    const complaint = element('notice').textContent;
    await this.open(preference('open') ?? '').catch(() => this.open(`example ${FIRST_EXAMPLE}`));
    if (complaint) notify(complaint, true);
  }

  /** Returns whether the address held one that opens. */
  async openLink(): Promise<boolean> {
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
    const found = key.startsWith('example ')
      ? ([await loadExample(rest), new Place()] as const)
      : await Place.open(rest);
    if (!found) throw new Error('That work is no longer in this browser.');
    if (opening === this.openings) this.take(found[0], found[1], key);
  }

  edit(text: string): void {
    this.project = { ...this.project, text };
    this.save();
  }

  /** Data files join the open project. Each `.contract` file becomes a project of its own, with the data. */
  async add(files: File[]): Promise<void> {
    const [data, texts, faults] = [new Map(this.project.data), new Map<string, string>(), [] as string[]];
    for (const file of files) {
      const name = baseName(file.name);
      const isText = /\.contract$/i.test(name);
      try {
        if (file.size > MAX_BYTES[isText ? 'text' : 'data']) throw new Error('it is too large');
        const bytes = new Uint8Array(await file.arrayBuffer());
        if (isText) texts.set(name.replace(/\.contract$/i, ''), decode(bytes));
        else data.set(name, bytes);
      } catch (error) {
        faults.push(`${name} cannot be read: ${(error as Error).message}.`);
      }
    }
    for (const [name, text] of texts) {
      this.take({ name, text, data }, new Place(), '');
      await this.save();
    }
    if (texts.size === 0 && faults.length < files.length) this.setData(data);
    notify(faults.join(' '), faults.length > 0);
    if (faults.length > 0) return;
    const { unread } = await this.asRead();
    const unused = files.map(({ name }) => baseName(name)).find((name) => unread.includes(name));
    if (unused) notify(`${unused} is here now. To read it, write for example: agents from "${unused}"`);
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

  async remove(): Promise<void> {
    await this.place.remove();
    await this.open(`example ${FIRST_EXAMPLE}`);
  }

  private setData(data: Project['data']): void {
    this.project = { ...this.project, data };
    this.listener.dataChanged(data);
    this.drawData();
    this.save();
  }

  private take(project: Project, place: Place, key: string): void {
    if (this.hasUnsavedWork) download(`${this.project.name}.contract`, this.project.text);
    this.hasUnsavedWork = false;
    this.openings++;
    [this.project, this.place] = [project, place];
    notify('');
    this.listener.opened(project);
    this.drawData();
    this.settleOn(key);
  }

  private async save(): Promise<void> {
    const { place } = this;
    try {
      const saving = place.save(this.project);
      // The page may be reloaded before the write is confirmed.
      remember('open', `work ${place.id}`);
      await saving;
      if (place !== this.place) return;
      this.hasUnsavedWork = false;
      if (this.key !== `work ${place.id}`) this.settleOn(`work ${place.id}`);
    } catch {
      this.hasUnsavedWork = true;
      notify('This browser does not let the page save your work. Download it before you leave.', true);
    }
  }

  private settleOn(key: string): void {
    this.key = key;
    if (key !== 'link') {
      remember('open', key);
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
    const [work, examples] = await Promise.all([savedProjects().catch(() => []), examplePaths().catch(() => [])]);
    const when = (time: number) => new Date(time).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' });
    const menu = element<HTMLSelectElement>('projects');
    menu.replaceChildren(
      ...group('From the link', this.key === 'link' ? [new Option(this.project.name, 'link')] : []),
      ...group(
        'Your work',
        work.map(({ id, name, savedAt }) => new Option(`${name} (yours, ${when(savedAt)})`, `work ${id}`)),
      ),
      ...group(
        'Examples',
        examples.map((path) => new Option(path.replace(/\.contract$/, ''), `example ${path}`)),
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
