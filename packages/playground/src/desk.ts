import { lastOpened, ownBookmark, setBookmark } from './bookmark.js';
import { ask, complain, download, element, notify, pin } from './dialogs.js';
import { FIRST_EXAMPLE, loadExample } from './examples.js';
import { Intake, isModel } from './intake.js';
import { BadLink, projectIn } from './links.js';
import { drawData, drawMenu } from './lists.js';
import { asRead } from './paths.js';
import { blankProject, fileName, MAX_NAME, type Project } from './project.js';
import { Recovery } from './recovery.js';
import { Safekeeping } from './safekeeping.js';
import { downloadProject } from './sharing.js';
import { freeName, Place } from './shelf.js';

export interface DeskListener {
  opened(project: Project): void;
  renamed(project: Project): void;
  dataChanged(data: Project['data']): void;
}

/** The open project. Every change is saved at once, and opening something else never writes over saved work. */
export class Desk {
  project: Project = { name: '', text: '', data: new Map() };
  place = new Place();
  readonly keeping = new Safekeeping();
  readonly recovery: Recovery = new Recovery(this);
  /** As the menu has it: `work <id>`, `example <path>` or `link`. Empty until new work is saved. */
  private key = '';
  private openings = 0;
  private drops: Promise<unknown> = Promise.resolve();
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
    } catch (error) {
      await this.openFirst();
      if (own?.key.startsWith('example ')) complain(error as Error);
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
    let found: readonly [Project, Place] | undefined;
    try {
      found = isExample ? [await loadExample(rest), new Place()] : await Place.open(rest);
    } finally {
      // The menu must go back to what is open.
      if (!found) this.drawMenu();
    }
    if (!found) throw new Error('That work is no longer in this browser.');
    if (opening === this.openings) this.take(found[0], found[1], key);
    else found[1].close();
  }

  private async openFirst(): Promise<void> {
    await this.open(`example ${FIRST_EXAMPLE}`).catch((error) => {
      this.take(blankProject('untitled'), new Place(), '');
      complain(error);
    });
  }

  /** Opens and saves it as new work, under `id` if that is free. */
  create(project: Project, id?: string): Promise<void> {
    this.take(project, new Place(id), '');
    return this.save();
  }

  async createBlank(): Promise<void> {
    const name = await askName('Name the new project:', await freeName('untitled').catch(() => 'untitled'));
    if (name) await this.create(blankProject(name));
  }

  /** An example or a link becomes the user's own. */
  async rename(): Promise<void> {
    const { place } = this;
    const name = await askName(`Rename ${this.project.name} to:`, this.project.name);
    await this.keeping.settled();
    if (!name || name === this.project.name || place !== this.place) return;
    place.forgetName();
    this.project = { ...this.project, name };
    await this.save();
    if (place === this.place) this.listener.renamed(this.project);
    await this.drawMenu();
  }

  /** Moves on from a place whose project is deleted. */
  async leave(place: Place): Promise<void> {
    if (place !== this.place) return this.drawMenu();
    this.keeping.report('none');
    await this.openFirst();
  }

  edit(text: string): void {
    this.project = { ...this.project, text };
    this.save();
  }

  /** Each model becomes a project of its own, with the data that came with it. Data alone joins the open project. */
  add(files: File[]): Promise<void> {
    // In turn, so that data which is dropped right after its model joins that model.
    const drop = this.drops.then(() => this.bringIn(files)).catch(complain);
    this.drops = drop;
    return this.keeping.during(drop);
  }

  private async bringIn(files: File[]): Promise<void> {
    const [intake, { place }] = [new Intake(), this];
    const arrivals = await intake.read(files);
    let added: string[] = [];
    if (arrivals.some(isModel)) {
      for (const project of await intake.projects(arrivals)) {
        await this.create(project);
        added = [...project.data.keys()];
      }
    } else if (arrivals.length > 0) {
      const placed = await intake.place(arrivals, this.project);
      if (place !== this.place) intake.faults.push('No file is added, because another project was opened meanwhile.');
      else if (placed.size > 0 && (await this.recovery.change(placed))) added = [...placed.keys()];
    }
    const unused = asRead(this.project).unread.find((path) => added.includes(path));
    if (intake.faults.length > 0) notify(intake.faults.join(' '), true);
    else notify(unused ? `${unused} is here now. To read it, write for example: agents from "${unused}"` : '');
  }

  setData(data: Project['data']): Promise<void> {
    this.project = { ...this.project, data };
    this.listener.dataChanged(data);
    this.drawData();
    return this.save();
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

  save(): Promise<void> {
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
    const { id, version, givenName, isCopy } = this.place;
    if (this.keeping.hasFailed) pin('');
    this.keeping.report('saved');
    this.keeping.askToPersist();
    if (givenName && givenName !== this.project.name) {
      const { name } = this.project;
      if (isCopy) pin(`Another tab is using ${name}, so your changes here are saved as “${givenName}”.`);
      else pin(`You already have a project called ${name}, so this one is saved as “${givenName}”.`);
      this.project = { ...this.project, name: givenName };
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
    this.keeping
      .during(downloadProject(project))
      .catch(() => download(fileName(project.name, 'contract'), project.text));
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

  drawMenu(): Promise<void> {
    return drawMenu(this.key, this.project.name);
  }

  private drawData(): void {
    drawData(this.project.data, (path) =>
      this.keeping.during(this.recovery.change(new Map([[path, undefined]]))).catch(complain),
    );
  }
}

const askName = async (question: string, suggestion: string) =>
  (await ask(question, suggestion))?.trim().slice(0, MAX_NAME);
