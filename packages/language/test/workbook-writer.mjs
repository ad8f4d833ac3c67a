import { strToU8, zipSync } from 'fflate';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const escaped = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
const relationships = (targets) =>
  `<Relationships xmlns="${PACKAGE}/relationships">${targets.map(([type, target], k) => `<Relationship Id="rId${k + 1}" Type="${OFFICE}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** A cell is text, a number, null, or `{ type, style, xml }` for anything else. */
function cellXml(cell, address) {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  return `<c r="${cell.address ?? address}"${cell.type ? ` t="${cell.type}"` : ''} s="${cell.style ?? 0}">${cell.xml}</c>`;
}

const rowXml = (cells, row) =>
  `<row r="${row + 1}">${cells.map((cell, k) => cellXml(cell, String.fromCharCode(65 + k) + (row + 1))).join('')}</row>`;

/** The bytes of an .xlsx file with these rows, by sheet. Style k has the k-th of the formats, each a code or a built-in id. */
export function writeWorkbook(sheets, formats = []) {
  const names = Object.keys(sheets);
  const paths = names.map((_, k) => `worksheets/sheet${k + 1}.xml`);
  const files = {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>${paths.map((path) => `<Override PartName="/xl/${path}" ContentType="${TYPE}.worksheet+xml"/>`).join('')}</Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${OFFICE}"><sheets>${names.map((name, k) => `<sheet name="${escaped(name)}" sheetId="${k + 1}" r:id="rId${k + 1}"/>`).join('')}</sheets></workbook>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><numFmts>${formats.map((code, k) => `<numFmt numFmtId="${200 + k}" formatCode="${escaped(String(code))}"/>`).join('')}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((code, k) => `<xf numFmtId="${typeof code === 'number' ? code : 200 + k}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/_rels/workbook.xml.rels': relationships(paths.map((path) => ['worksheet', path])),
    ...Object.fromEntries(
      names.map((name, k) => [
        `xl/${paths[k]}`,
        `<worksheet xmlns="${MAIN}"><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, xml]) => [path, strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`)]),
    ),
  );
}
