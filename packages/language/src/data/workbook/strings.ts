import { readXml } from './xml.js';

/** Gathers the runs of one string. A phonetic guide is no part of it. */
export class RichText {
  private gathered = '';
  private run = '';
  private isInRun = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 't') this.isInRun = !this.isInGuide;
    else if (name === 'rPh') this.isInGuide = true;
  }

  close(name: string): void {
    if (name === 't') {
      this.gathered += withoutEscapes(this.run);
      this.run = '';
      this.isInRun = false;
    } else if (name === 'rPh') this.isInGuide = false;
  }

  text(text: string): void {
    if (this.isInRun) this.run += text;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = '';
    return withPlainBreaks(gathered);
  }
}

/** A workbook writes a control character as `_x000D_`. */
const withoutEscapes = (text: string) =>
  text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;

/** Line breaks come out as in any other file. */
const withPlainBreaks = (text: string) => (text.includes('\r') ? text.replace(/\r+\n?/g, '\n') : text);

export const unescaped = (text: string): string => withPlainBreaks(withoutEscapes(text));

export function readSharedStrings(part: Uint8Array | undefined): string[] {
  const [strings, rich]: [string[], RichText] = [[], new RichText()];
  if (!part) return strings;
  readXml(part, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}
