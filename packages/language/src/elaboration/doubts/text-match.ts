import { type Span, spanOf } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { clipped, joined, nearest } from '../../base/words.js';
import type { TextLiteral } from '../../generated/ast.js';
import { writeText } from '../../syntax/names.js';
import type { Reporter } from '../reporter.js';
import type { Cell } from '../scope/cell.js';
import { Compared, type IsNamed } from './compared.js';
import { valuesIn } from './several-values.js';

const MAX_REMEMBERED = 1000;
const MAX_LISTED = 12;

/** Text in the source, and all that it was compared with. A slip on either side would empty a team in silence. */
export class TextMatch {
  readonly values = new Compared();
  private readonly others = new Set<string>();
  private readonly loose: string;
  private hasMatched = false;
  private nearMiss: string | undefined;

  constructor(readonly node: TextLiteral) {
    this.loose = looseName(node.text);
  }

  test(text: string, cell?: Cell): boolean {
    this.values.meet(text, cell);
    if (text === this.node.text) {
      this.hasMatched = true;
      return true;
    }
    if (this.others.has(text)) return false;
    if (this.others.size < MAX_REMEMBERED) this.others.add(text);
    if (looseName(text) === this.loose) this.nearMiss ??= text;
    return false;
  }

  report(reporter: Reporter, isNamed: IsNamed): void {
    const [span, written] = [spanOf(this.node), clipped(writeText(this.node.text))];
    const { values } = this;
    const isOpen = (text: string) => !isNamed(text, values);
    const hasLists = this.doubtLists(reporter, span, isOpen);
    values.doubtMissing(reporter, span, values.missingMet().filter(isOpen));
    if (this.hasMatched && this.nearMiss !== undefined) {
      const message = `${clipped(writeText(this.nearMiss))} does not count as ${written}. If they are one, spell them alike.`;
      reporter.doubt({ code: 'similar-names', span, message });
    }
    if (this.hasMatched || hasLists || this.others.size === 0) return;
    const meant = this.nearMiss ?? nearest(this.node.text, this.others);
    const text = meant && writeText(meant);
    const advice = text
      ? `Did you mean ${clipped(text)}?`
      : `It is compared with ${joined([...this.others].map(writeText), 5)}.`;
    reporter.doubt({
      code: 'unmatched-text',
      span,
      message: `Nothing equals ${written}. ${advice}`,
      fixes: () => (text ? [{ title: `Change to ${text}`, edits: [{ ...span, text }] }] : []),
    });
  }

  private doubtLists(reporter: Reporter, span: Span, isOpen: (text: string) => boolean): boolean {
    const { values, node } = this;
    const lower = node.text.toLowerCase();
    const standsAlone = (value: string) => value === node.text || values.has(value);
    const lists = values
      .textsMet()
      .filter((text) => text.length > lower.length && text.toLowerCase().includes(lower) && isOpen(text))
      .filter((text) => valuesIn(text, standsAlone).some((value) => value.toLowerCase() === lower));
    if (lists.length === 0) return false;
    const all = joined([node.text, ...lists].map(writeText), MAX_LISTED);
    const complaint = `holds several values, so it does not equal ${clipped(writeText(node.text))}. That misses ${values.rowsWith(lists)}. To count them, write param wanted = [${all}] and test with 'in wanted'.`;
    reporter.doubt(values.problem('list-in-cell', span, lists[0], complaint));
    return true;
  }
}
