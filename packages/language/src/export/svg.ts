import { parseHTML } from 'linkedom';
import { printable } from '../base/words.js';
import type { Canvas } from '../presentation/charts.js';

/** For print: told apart also in grey and by colour-blind readers. */
const COLORS = { main: '#0b62a4', second: '#d9822b', muted: '#8c8c8c', background: '#ffffff' };

export type Chart = (canvas: Canvas) => SVGSVGElement | undefined;

/** A chart as a file of its own. */
export function svgFile(chart: Chart): string | undefined {
  const svg = svgText(chart);
  return svg && `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;
}

export function svgText(chart: Chart, width = 640): string | undefined {
  const svg = chart({ width, colors: COLORS, document: parseHTML('<html></html>').document });
  if (!svg) return undefined;
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('color', '#1a1a1a');
  svg.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
  return xmlOf(svg);
}

/** The DOM's own serializer writes HTML, which leaves & and < as they are in an attribute. */
function xmlOf(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escaped(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const pairs = [...attributes].map(({ name, value }) => ` ${name}="${escaped(value)}"`);
  return `<${localName}${pairs.join('')}>${[...childNodes].map(xmlOf).join('')}</${localName}>`;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escaped = (text: string) =>
  printable(text.toWellFormed()).replace(/[&<>"\ufffe\uffff]/g, (character) => ENTITIES[character] ?? '\ufffd');
