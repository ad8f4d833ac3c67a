import { UnreadableFile } from '../../base/host.js';
import { normalName } from '../../base/text.js';
import { clipped, listed, nearest } from '../../base/words.js';
import { DataError } from '../data-error.js';
import type { Source } from '../source.js';
import { Archive } from './archive.js';
import { calculationOf } from './calculation.js';
import { type Book, CellReader, type Grid } from './cells.js';
import { readStyles } from './formats.js';
import { isWithin } from './ranges.js';
import { sheetSource } from './sheet-source.js';
import { readSharedStrings, unescaped } from './strings.js';
import { declaredTotals } from './totals.js';
import { elementsOf, isTrue, readXml } from './xml.js';
import { damaged } from './xml-scanner.js';

interface Tab {
  name: string;
  /** Absent for a chart, a dialog or macros, which hold no data. */
  path?: string;
}

const suggestions = (choices: string[]) => choices.slice(0, 8).map((sheet) => ({ sheet }));

/** An .xlsx file. It reads a sheet only when that is asked for. */
export class Workbook {
  readonly tabs: Tab[];
  private readonly archive: Archive;
  private readonly book: Book;

  constructor(bytes: Uint8Array) {
    const archive = new Archive(bytes);
    const declared = archive.linksFrom('').find(({ type }) => type === 'officeDocument')?.path;
    const path = (declared?.endsWith('.xml') && declared) || archive.find(/workbook\.xml$/) || '';
    const elements = elementsOf(archive.part(path));
    if (elements[0]?.name !== 'workbook')
      throw new UnreadableFile('it is an archive, but no .xlsx workbook. Save the sheet as .xlsx or CSV');
    const links = archive.linksFrom(path);
    const part = (type: string, usual: RegExp) =>
      archive.part(links.find((link) => link.type === type)?.path) ?? archive.part(archive.find(usual));
    const settings = (element: string) => elements.find(({ name }) => name === element)?.attributes;
    let strings: string[] | undefined;
    this.archive = archive;
    this.book = {
      is1904: isTrue(settings('workbookPr')?.date1904),
      calculation: calculationOf(settings('calcPr')),
      styles: readStyles(part('styles', /styles\.xml$/)),
      strings() {
        strings ??= readSharedStrings(part('sharedStrings', /sharedstrings\.xml$/));
        return strings;
      },
    };
    const byId = new Map(links.map((link) => [link.id, link]));
    this.tabs = elements
      .filter(({ name, parent }) => name === 'sheet' && parent === 'sheets')
      .map(({ attributes: { name = '', id = '' } }) => {
        const link = byId.get(id.trim());
        if (id !== '' && !link) throw damaged(`the sheet "${clipped(name)}" is missing`);
        return { name: normalName(unescaped(name)), path: link?.type === 'worksheet' ? link.path : undefined };
      });
  }

  /** The name may be left out if only one sheet has data. */
  source(name?: string): Source {
    return sheetSource(this.grid(name === undefined ? this.onlyTab() : this.tabNamed(name)));
  }

  grid(tab: Tab | undefined): Grid {
    const totals = tab?.path ? declaredTotals(this.archive, tab.path) : [];
    const isTotal = (line: number, column: number) => totals.some((range) => isWithin(range, line, column));
    const grid = this.read(tab, new CellReader(this.book, isTotal)).grid();
    const formulas = [...grid.formulas.values()];
    const arePlaceholders =
      grid.calculation === 'pending' && formulas.length > 0 && formulas.every(({ lastResult }) => lastResult === 0);
    if (!arePlaceholders) return grid;
    return { ...this.read(tab, new CellReader(this.book, isTotal, 'refused')).grid(), formulas: new Map() };
  }

  private read(tab: Tab | undefined, reader: CellReader, stopsAtData = false): CellReader {
    if (!tab?.path) return reader;
    const part = this.archive.part(tab.path);
    if (!part) throw damaged(`the sheet "${clipped(tab.name)}" is missing`);
    readXml(part, reader, () => stopsAtData && reader.hasData);
    return reader;
  }

  private filledTabs(): Tab[] {
    return this.tabs.filter((tab) => this.read(tab, new CellReader(this.book), true).hasData);
  }

  private onlyTab(): Tab | undefined {
    const worksheets = this.tabs.filter(({ path }) => path);
    const filled = worksheets.length > 1 ? this.filledTabs() : worksheets;
    if (filled.length <= 1) return filled[0];
    const names = filled.map(({ name }) => name);
    const cause = `it has the sheets ${listed(names, 8)}. Choose one, as in: sheet "${clipped(names[0])}"`;
    throw new DataError({ code: 'data-format', cause, suggestions: suggestions(names) });
  }

  private tabNamed(name: string): Tab {
    const chosen =
      this.tabs.find((tab) => tab.name === name) ??
      this.tabs.find((tab) => tab.name.trim().toLowerCase() === name.toLowerCase());
    if (chosen?.path) return chosen;
    const names = this.filledTabs().map((tab) => tab.name);
    const meant = nearest(name, names);
    const start = chosen
      ? `the sheet "${clipped(name)}" holds a chart, a dialog or macros, and no data.`
      : `there is no sheet "${clipped(name)}".`;
    const cause = `${start} The sheets with data are: ${listed(names, 8)}.`;
    throw new DataError({ code: 'unknown-name', cause, suggestions: suggestions(meant ? [meant] : names) });
  }
}
