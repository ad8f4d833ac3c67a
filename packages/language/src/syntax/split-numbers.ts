import type { AstNode } from 'langium';
import { type Span, spanOf } from '../base/problems.js';

/**
 * Whether the comma at this offset, between two arguments, may be part of one number: `1,500` as thousands, or `1,5` as
 * a decimal in a list whose other commas have a space after them. Returns that number's span and its plain spelling.
 */
function splitNumberAt(text: string, comma: number, list: Span): (Span & { plain: string }) | undefined {
  const whole = /(?<![\p{ID_Continue}.])\d+$/u.exec(text.slice(Math.max(0, comma - 30), comma))?.[0];
  const rest = /^,(\d+)((?:,\d{3}(?!\d))*(?:\.\d+)?)/.exec(text.slice(comma, comma + 40));
  if (!whole || !rest) return undefined;
  const span = { offset: comma - whole.length, end: comma + rest[0].length };
  if (/^[1-9]\d{0,2}$/.test(whole) && (rest[1].length === 3 || (rest[1].length === 2 && rest[2][0] === ',')))
    return { ...span, plain: whole + rest[0].replaceAll(',', '') };
  const nearby = text.slice(Math.max(list.offset, comma - 200), Math.min(list.end, comma + 200));
  return rest[2] === '' && /,\s/.test(nearby) ? { ...span, plain: `${whole}.${rest[1]}` } : undefined;
}

/** The numbers that the commas of a list may have cut in two, by the offset of the comma. */
export function splitNumbersIn(list: AstNode, items: AstNode[]): Map<number, Span & { plain: string }> {
  const text = list.$cstNode?.root.fullText ?? '';
  const found = new Map<number, Span & { plain: string }>();
  let latest: ReturnType<typeof splitNumberAt>;
  for (const item of items.slice(0, -1)) {
    const { end: comma } = spanOf(item);
    if (!latest || comma >= latest.end)
      latest = text[comma] === ',' ? splitNumberAt(text, comma, spanOf(list)) : undefined;
    if (latest) found.set(comma, latest);
  }
  return found;
}
