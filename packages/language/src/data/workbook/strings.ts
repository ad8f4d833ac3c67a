import { readXml } from './xml.js';

/** Gathers the runs of one string. A phonetic guide is no part of it. */
export class RichText {
  private gathered = '';
  private isInRun = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 't') this.isInRun = !this.isInGuide;
    else if (name === 'rPh') this.isInGuide = true;
  }

  close(name: string): void {
    if (name === 't') this.isInRun = false;
    else if (name === 'rPh') this.isInGuide = false;
  }

  text(text: string): void {
    if (this.isInRun) this.gathered += text;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = '';
    return unescaped(gathered);
  }
}

/** A workbook writes a control character as `_x000D_`. Line breaks come out as in any other file. */
export function unescaped(text: string): string {
  const plain = text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;
  return plain.includes('\r') ? plain.replace(/\r+\n?/g, '\n') : plain;
}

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
