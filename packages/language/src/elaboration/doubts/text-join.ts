import type { AstNode } from 'langium';
import { type Span, spanOf } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { clipped } from '../../base/words.js';
import { writeText } from '../../syntax/names.js';
import type { Reporter } from '../reporter.js';

const MAX_REMEMBERED = 10_000;

/** A comparison of two cells, as when rows of two files are joined. A slip in either would drop rows in silence. */
export class TextJoin {
  private readonly sides = [new Set<string>(), new Set<string>()];
  /** Cells that were joined as numbers, though written otherwise, and those that met their like. */
  private readonly respelt = new Map<string, string>();
  private readonly matched = new Set<string>();

  constructor(private readonly at: AstNode | Span) {}

  test(left: string, right: string): boolean {
    if (left === right) return true;
    const [lefts, rights] = this.sides;
    if (lefts.size < MAX_REMEMBERED) lefts.add(left);
    if (rights.size < MAX_REMEMBERED) rights.add(right);
    return false;
  }

  /** For texts that are all compared with one another. */
  meet(text: string): void {
    for (const side of this.sides) if (side.size < MAX_REMEMBERED) side.add(text);
  }

  matchAsNumbers(left: string, right: string): void {
    if (left === right) this.matched.add(left);
    else if (this.respelt.size < MAX_REMEMBERED) this.respelt.set(left, right);
  }

  report(reporter: Reporter): void {
    // Where 1.1 and 1.10 each have a partner of their own, they are likelier two codes than one number.
    const [one, other] = [...this.respelt].find((pair) => pair.every((text) => this.matched.has(text))) ?? [];
    if (one && other) {
      const message = `${clipped(one)} and ${clipped(other)} count as one number. If they are two codes, put a letter before each.`;
      reporter.doubt({ code: 'similar-names', span: spanOf(this.at), message });
    }
    const byKey = new Map<string, string[]>();
    for (const left of this.sides[0]) byKey.get(looseName(left))?.push(left) ?? byKey.set(looseName(left), [left]);
    for (const right of this.sides[1]) {
      const left = byKey.get(looseName(right))?.find((text) => text !== right);
      if (left === undefined) continue;
      const message = `${clipped(writeText(left))} does not count as ${clipped(writeText(right))}. If they are one, spell them alike.`;
      reporter.doubt({ code: 'similar-names', span: spanOf(this.at), message });
      return;
    }
  }
}
