import { dirname, resolve } from 'node:path';
import { isError } from '../base/problems.js';
import { shownPath } from '../data/locate.js';
import { ContractTerminals } from '../generated/ast.js';
import { destinationOf, identityOf, spare, UnwritableFile, writeWhole } from '../node/whole-file.js';
import { readPath } from '../syntax/names.js';
import { UsageError } from './exit.js';
import type { Interrupts } from './interrupts.js';
import { type SourceFile, STANDARD_INPUT } from './sources.js';

const PDF_ADVICE = 'For a PDF, open the file in a browser and print it to one.';

/** The files that one call writes. Each is written whole or not at all, and never over one of the call's inputs. */
export class Outputs {
  private readonly planned: { option: string; path: string }[] = [];

  constructor(
    private readonly inputs: readonly SourceFile[],
    private readonly interrupts: Interrupts,
  ) {}

  /** Call it before any work, so that a file which cannot be written is a wrong call. */
  plan(option: string, path: string, extension: string): void {
    if (/\.pdf$/i.test(path))
      throw new UsageError(`${option} writes no PDF. Name a file that ends in ${extension}. ${PDF_ADVICE}`);
    if (/\.contract$/i.test(path))
      throw new UsageError(
        `${option} would write over ${path}, a model's name. Name a file that ends in ${extension}.`,
      );
    this.planned.push({ option, path });
    this.check();
  }

  /** Call it again once the inputs are loaded. */
  check(): void {
    for (const { option, path } of this.planned) {
      try {
        if (!standardStream(path)) destinationOf(path);
        this.spareInputs(path);
      } catch (error) {
        if (!(error instanceof UnwritableFile)) throw error;
        throw new UsageError(`${option} cannot write ${path}: ${error.message}.`);
      }
    }
  }

  /** Rejects with an `UnwritableFile`. Only a model that is being `rewritten` may be written over. */
  async write(path: string, content: string | Uint8Array, rewritten?: SourceFile): Promise<void> {
    if (path !== rewritten?.path) {
      this.spareInputs(path);
      const stream = standardStream(path);
      if (stream) return void stream.write(content);
    }
    const destination = destinationOf(path);
    // A pipe may wait for its reader without end.
    if (destination.isStream) writeWhole(destination, content);
    else await this.interrupts.hold(() => writeWhole(destination, content));
  }

  private spareInputs(path: string): void {
    for (const file of this.inputs) {
      spare(path, file.path === STANDARD_INPUT ? 0 : file.path, `the model ${file.name}`);
      for (const data of dataPaths(file)) spare(path, data, `a data file of ${file.name}`);
    }
  }
}

const QUOTED = new RegExp(ContractTerminals.STRING, 'g');

/** A faulty line is left out and its data is not read, so in a model with errors any quoted text may be a path. */
function dataPaths({ path, text, data, analysis }: SourceFile): string[] {
  const quoted = (analysis.problems.some(isError) && text.getText().match(QUOTED)) || [];
  return [
    ...[...data.values()].flatMap(({ uri }) => (uri ? shownPath(uri) : [])),
    ...quoted.map((token) => resolve(dirname(path), readPath(token))),
  ];
}

/** A path such as `/dev/stdout` is written through the open stream, which may be a socket or be adding to a file. */
export function standardStream(path: string): NodeJS.WriteStream | undefined {
  const identity = identityOf(path);
  return [process.stdout, process.stderr].find(({ fd }) => identity !== undefined && identityOf(fd) === identity);
}
