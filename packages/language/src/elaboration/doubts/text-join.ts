import type { AstNode } from 'langium';
import { type Span, spanOf } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { clipped } from '../../base/words.js';
import { writeText } from '../../syntax/names.js';
import type { Reporter } from '../reporter.js';
import type { Cell } from '../scope/cell.js';
import { Compared, type IsNamed } from './compared.js';
import { valuesIn } from './several-values.js';
import { doubtUnmatchedKeys } from './unmatched-keys.js';

const MAX_REMEMBERED = 10_000;

/** A comparison of two cells, as when rows of two files are joined. A slip in either would drop rows in silence. */
export class TextJoin {
  private readonly sides = [new Compared(), new Compared()];
  /** Where a side is an agent: the names of them all. */
  private readonly rosters: (readonly string[] | undefined)[] = [];
  private isGrouping = false;
  /** Cells that were joined as numbers, though written otherwise, and those that met their like. */
  private readonly respelt = new Map<string, string>();
  private readonly matched = new Set<string>();

  constructor(private readonly at: AstNode | Span) {}

  test(left: string, right: string, leftCell?: Cell, rightCell?: Cell): boolean {
    this.sides[0].meet(left, leftCell);
    this.sides[1].meet(right, rightCell);
    return left === right;
  }

  /** For texts that are all compared with one another. */
  meet(text: string, cell?: Cell): void {
    this.isGrouping = true;
    this.sides[0].meet(text, cell);
  }

  meetAgents(side: number, names: readonly string[]): void {
    this.rosters[side] = names;
  }

  /** For cells that are compared as numbers. */
  meetColumns({ column: left }: Cell, { column: right }: Cell): void {
    if (!left || !right) return;
    this.sides[0].meetColumn(left);
    this.sides[1].meetColumn(right);
  }

  matchAsNumbers(left: string, right: string): void {
    if (left === right) this.matched.add(left);
    else if (this.respelt.size < MAX_REMEMBERED) this.respelt.set(left, right);
  }

  report(reporter: Reporter, isNamed: IsNamed): void {
    const span = spanOf(this.at);
    const sides = this.isGrouping ? [this.sides[0]] : this.sides;
    for (const [k, side] of sides.entries()) side.meetAll(this.rosters[k] ?? []);
    const isKnown = (text: string) => sides.some((side) => isNamed(text, side));
    const isMisspelt = this.doubtSpellings(reporter);
    const lists = new Set<string>();
    for (const [k, side] of sides.entries()) {
      const isOpen = (text: string) => (!this.isGrouping || side.mayHaveMet(text)) && !isKnown(text);
      side.doubtMissing(reporter, span, side.missing().filter(isOpen));
      if (!this.rosters[k])
        for (const text of this.doubtLists(reporter, side, sides[1 - k] ?? side, isOpen)) lists.add(text);
    }
    if (this.isGrouping || isMisspelt || sides[0].sharesColumnWith(sides[1])) return;
    const unmatched = doubtUnmatchedKeys(
      sides.map((values, k) => ({
        values,
        isRoster:
          Boolean(this.rosters[k]) ||
          values.columns.some(({ title }) => /^(agent|name)$/i.test(title) && isUnique(values)),
      })),
      span,
      (text) => lists.has(text) || isKnown(text),
    );
    if (unmatched) reporter.doubt(unmatched);
  }

  /** Returns the cells with several values, of which one would have met a partner. */
  private doubtLists(reporter: Reporter, side: Compared, other: Compared, isOpen: (text: string) => boolean): string[] {
    const isOwn = side.sharesColumnWith(other);
    const partnerOf = (text: string) =>
      valuesIn(text, (value) => side.has(value) || other.has(value)).find((value) => other.has(value));
    const lists = side.texts().filter((text) => (isOwn || !other.has(text)) && partnerOf(text) && isOpen(text));
    if (lists.length === 0) return lists;
    const complaint = `holds several values, so it does not count as ${clipped(writeText(partnerOf(lists[0]) as string))} (${side.rowsWith(lists)} like this). Give each value a row of its own in a 'data' file, or a column of its own.`;
    reporter.doubt(side.problem('list-in-cell', spanOf(this.at), lists[0], complaint));
    return lists;
  }

  private doubtSpellings(reporter: Reporter): boolean {
    // Where 1.1 and 1.10 each have a partner of their own, they are likelier two codes than one number.
    const [one, other] = [...this.respelt].find((pair) => pair.every((text) => this.matched.has(text))) ?? [];
    if (one && other) {
      const message = `${clipped(one)} and ${clipped(other)} count as one number. If they are two codes, put a letter before each.`;
      reporter.doubt({ code: 'similar-names', span: spanOf(this.at), message });
    }
    const byKey = new Map<string, string[]>();
    const [{ seen: lefts }, { seen: rights }] = [this.sides[0], this.sides[this.isGrouping ? 0 : 1]];
    for (const left of lefts) byKey.get(looseName(left))?.push(left) ?? byKey.set(looseName(left), [left]);
    for (const right of rights) {
      const left = byKey.get(looseName(right))?.find((text) => text !== right);
      if (left === undefined) continue;
      const message = `${clipped(writeText(left))} does not count as ${clipped(writeText(right))}. If they are one, spell them alike.`;
      reporter.doubt({ code: 'similar-names', span: spanOf(this.at), message });
      return true;
    }
    return false;
  }
}

const isUnique = ({ columns }: Compared) =>
  columns.every((column) => column.texts().counts.every((rows) => rows === 1));
