// Turns dropped files into projects, or into data for the open one.

import { decode } from '@contract-lab/language/decode';
import { choose } from './dialogs.js';
import { asRead, baseName, fileAt, namesakes, pathFrom, pathsIn } from './paths.js';
import { MAX_BYTES, type Project } from './project.js';

export interface Arrival {
  path: string;
  bytes: Uint8Array;
  /** The archive that it came in. */
  archive?: File;
}

const MODEL = /\.contract$/i;
export const isModel = ({ path }: Arrival): boolean => MODEL.test(path);

const limitOf = (path: string) => MAX_BYTES[MODEL.test(path) ? 'text' : 'data'];
const unreadable = (name: string, error: unknown) =>
  `${name} cannot be read: ${(error as Error).message.replace(/\.$/, '')}.`;

/** One drop. `faults` says what was left out, and why. */
export class Intake {
  readonly faults: string[] = [];

  /** With the archives unpacked. */
  async read(files: File[]): Promise<Arrival[]> {
    const arrivals: Arrival[] = [];
    for (const file of files) {
      const path = baseName(file.name);
      try {
        if (file.size > limitOf(path)) throw new Error('it is too large');
        const bytes = new Uint8Array(await file.arrayBuffer());
        if (!/\.zip$/i.test(path)) arrivals.push({ path, bytes });
        else
          for (const [inner, content] of (await import('./archive.js')).filesIn(bytes)) {
            if (content.length > limitOf(inner)) this.faults.push(`${inner} cannot be read: it is too large.`);
            else arrivals.push({ path: inner, bytes: content, archive: file });
          }
      } catch (error) {
        this.faults.push(unreadable(path, error));
      }
    }
    return arrivals;
  }

  /** A model gets only files that came with it: those it reads, and for the last model also those that none reads. */
  async projects(arrivals: Arrival[]): Promise<Project[]> {
    const models = arrivals.filter(isModel);
    const made: { whole: Project; model: Arrival }[] = [];
    for (const model of models) {
      const name = baseName(model.path).replace(MODEL, '');
      try {
        const project = { name, text: decode(model.bytes), data: new Map() };
        // An archive with a model is a project of its own.
        const isForeign = ({ archive }: Arrival) =>
          archive && archive !== model.archive && models.some((other) => other.archive === archive);
        const files = arrivals.filter((file) => !isModel(file) && !isForeign(file));
        made.push({ whole: { ...project, data: await this.place(files, project, model) }, model });
      } catch (error) {
        this.faults.push(unreadable(model.path, error));
      }
    }
    const owned = new Set(made.flatMap(({ whole }) => [...asRead(whole).project.data.values()]));
    return made
      .reverse()
      .map(({ whole }) => {
        const read = asRead(whole).project.data;
        const data = new Map([...whole.data].filter(([path, bytes]) => read.has(path) || !owned.has(bytes)));
        for (const bytes of data.values()) owned.add(bytes);
        return { ...whole, data };
      })
      .reverse();
  }

  /** The files by their paths in the project. A browser tells no folder, so the text does, or else the user. */
  async place(files: Arrival[], project: Project, model?: Arrival): Promise<Map<string, Uint8Array>> {
    const placed = new Map<string, Uint8Array>();
    const paths = pathsIn(project.text);
    for (const file of files) {
      const isBeside = model?.archive && model.archive === file.archive;
      const path = isBeside ? pathFrom(model.path, file.path) : await pathFor(file, project, paths, placed);
      if (path === undefined) this.faults.push(`${file.path} is not added.`);
      else if (placed.has(path)) this.faults.push(`Two files would be ${path}, so the second is not added.`);
      else placed.set(path, file.bytes);
    }
    return placed;
  }
}

async function pathFor(
  { path, bytes }: Arrival,
  { name, data }: Project,
  paths: string[],
  placed: Project['data'],
): Promise<string | undefined> {
  const fitting = (places: Iterable<string>) =>
    namesakes(path, places).filter(
      (place) => path === baseName(path) || `/${place}`.endsWith(`/${path}`) || path.endsWith(`/${place}`),
    );
  const places = [fitting(paths), fitting(data.keys()), [path]].find(({ length }) => length > 0) as string[];
  const free = places.filter((place) => !placed.has(place));
  const question = `${name} has several files called ${baseName(path)}. Which is this one, of ${bytes.length.toLocaleString('en')} bytes?`;
  const isClear = places.length === 1 || (path !== baseName(path) && places.includes(path));
  const place = isClear
    ? (places.find((each) => each === path) ?? places[0])
    : await choose(question, free.length > 0 ? free : places);
  // The file that this path finds now is the one to replace.
  return place && (fileAt(place, data, paths) ?? place);
}
