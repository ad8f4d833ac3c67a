import type { Archive } from './archive.js';
import { type Range, rangeOf } from './ranges.js';
import { type Element, elementsOf } from './xml.js';

/** The cells that a sheet's tables and pivot tables declare to be totals. */
export function declaredTotals(archive: Archive, sheetPath: string): Range[] {
  return archive.linksFrom(sheetPath).flatMap(({ type, path }) => {
    const read = type === 'table' ? totalsRow : type === 'pivotTable' ? grandTotals : undefined;
    return read ? read(elementsOf(archive.part(path))) : [];
  });
}

function totalsRow([table]: Element[]): Range[] {
  const { ref = '', totalsRowCount = '0' } = table?.attributes ?? {};
  const range = rangeOf(ref);
  return [{ ...range, top: range.bottom + 1 - Number(totalsRowCount) }];
}

function grandTotals(elements: Element[]): Range[] {
  const range = rangeOf(elements.find(({ name }) => name === 'location')?.attributes.ref ?? '');
  const count = (axis: string) =>
    elements.filter(({ parent, attributes }) => parent === axis && attributes.t === 'grand').length;
  return [
    { ...range, top: range.bottom + 1 - count('rowItems') },
    { ...range, left: range.right + 1 - count('colItems') },
  ];
}
