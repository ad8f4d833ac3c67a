import { spanOf } from '../../base/problems.js';
import { looseName } from '../../base/text.js';
import { clipped, listed, nearest } from '../../base/words.js';
import type { TextLiteral } from '../../generated/ast.js';
import { writeText } from '../../syntax/names.js';
import type { Reporter } from '../reporter.js';

const MAX_REMEMBERED = 1000;

/** Text in the source, and all that it was compared with. A slip on either side would empty a team in silence. */
export class TextMatch {
  private readonly others = new Set<string>();
  private readonly loose: string;
  private hasMatched = false;
  private nearMiss: string | undefined;

  constructor(private readonly node: TextLiteral) {
    this.loose = looseName(node.text);
  }

  test(text: string): boolean {
    if (text === this.node.text) {
      this.hasMatched = true;
      return true;
    }
    if (this.others.has(text)) return false;
    if (this.others.size < MAX_REMEMBERED) this.others.add(text);
    if (looseName(text) === this.loose) this.nearMiss ??= text;
    return false;
  }

  report(reporter: Reporter): void {
    const [span, written] = [spanOf(this.node), clipped(writeText(this.node.text))];
    if (this.hasMatched && this.nearMiss !== undefined) {
      const message = `${clipped(writeText(this.nearMiss))} does not count as ${written}. If they are one, spell them alike.`;
      reporter.doubt({ code: 'similar-names', span, message });
    }
    if (this.hasMatched || this.others.size === 0) return;
    const meant = this.nearMiss ?? nearest(this.node.text, this.others);
    const text = meant && writeText(meant);
    const advice = text
      ? `Did you mean ${clipped(text)}?`
      : `It is compared with ${listed([...this.others].map(writeText), 5)}.`;
    reporter.doubt({
      code: 'unmatched-text',
      span,
      message: `Nothing equals ${written}. ${advice}`,
      fixes: () => (text ? [{ title: `Change to ${text}`, edits: [{ ...span, text }] }] : []),
    });
  }
}
