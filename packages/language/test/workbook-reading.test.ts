import * as fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { UnreadableFile } from '../src/base/host.js';
import { rowOf } from '../src/data/table.js';
import { Workbook } from '../src/data/workbook/workbook.js';
import { XmlScanner } from '../src/data/workbook/xml-scanner.js';
import { read } from './one-file.js';
import { writeWorkbook } from './workbook-writer.mjs';

const SHEET = 'xl/worksheets/sheet1.xml';
const styled = (value, style = 1) => ({ style, xml: `<v>${value}</v>` });
const formula = (value, type?) => ({ type, xml: `<f>1+1</f><v>${value}</v>` });
const valuesBook = (cells, formats = []) =>
  writeWorkbook({ a: [['agent', 'cost', 'value'], ...cells.map((cell, k) => [`p${k}`, 0, cell])] }, formats);
const readValues = (bytes) => read('agents from "f" reward additive from "f"', bytes);
const told = async (bytes) =>
  (await readValues(bytes)).problems
    .filter(({ code }) => code !== 'idle-agent')
    .map(({ code, message }) => `${code} ${message}`)
    .join('\n');

function edited(bytes, change, only?) {
  const parts = Object.entries(unzipSync(bytes)).map(([path, part]) => {
    const result = only && only !== path ? part : change(strFromU8(part));
    return [path, typeof result === 'string' ? strToU8(result) : result];
  });
  return zipSync(Object.fromEntries(parts));
}

function cellsOf(bytes) {
  const workbook = new Workbook(bytes);
  const { table } = workbook.grid(workbook.tabs[0]);
  return Array.from(table.lines, (_, row) => rowOf(table, row).cells);
}

const SAMPLE = writeWorkbook({ a: [['é', 1.5, styled(46053)]] }, ['[>0]yyyy-mm-dd']);
const utf16 = (xml) => Buffer.from(xml.replace('UTF-8', 'UTF-16'), 'utf16le');

test.each([
  ['spaces round =', (xml) => xml.replaceAll('="', '\n=\t"')],
  ['single quotes', (xml) => xml.replaceAll('"', "'")],
  ['prefixes', (xml) => xml.replace(/<(\/?)(?=\w)/g, '<$1ñ:').replace('xmlns=', 'xmlns:ñ=')],
  ['references in attributes', (xml) => xml.replace(/ ([rst])="(.)/g, (_, k, c) => ` ${k}="&#${c.charCodeAt(0)};`)],
  ['padded values', (xml) => xml.replace(/ ([rst])="(\w+)"/g, ' $1=" $2 "').replace('1.5', '\n +15E-1 ')],
  ['comments and instructions', (xml) => xml.replace('1.5', '1<!--><v>9</v>-->.<?a <v>"?><![CDATA[5]]>')],
  ['foreign attributes', (xml) => xml.replaceAll('<c ', '<c xmlns:t="urn:t" t:t="s" t:note="a>\'b" ')],
  ['extensions', (xml) => xml.replaceAll('</c>', '<extLst><ext><v>9</v></ext></extLst></c>')],
  [
    'alternatives',
    (xml) =>
      xml.replace(
        /<xf [^>]*>|<v>1.5<\/v>/g,
        '<m:AlternateContent><m:Choice>$&</m:Choice><m:Fallback>$&</m:Fallback></m:AlternateContent>',
      ),
  ],
  [
    'ignorable namespaces',
    (xml) => xml.replace('<worksheet', '$& m:Ignorable="z"').replaceAll('</c>', '<z:v>9</z:v></c>'),
  ],
  ['UTF-16', (xml) => utf16(`\ufeff${xml}`)],
  ['UTF-16 without a mark', (xml) => utf16(xml).swap16()],
  ['Latin-1', (xml) => Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['escaped paths', (xml) => xml.replace('"worksheets/sheet1', '"../xl/./worksheets/sheet%31')],
  ['no references', (xml) => xml.replace(/ r="\w+"/g, '')],
])('XML with %s reads the same', (_, change) => {
  expect(cellsOf(edited(SAMPLE, change))).toEqual([['é', '1.5', '2026-01-31']]);
});

test('XML reads the same wherever it is cut into pieces', () => {
  const xml = `<?a b?><a x = "1>2" y='"'><!-- <b> --><b/>c&amp;d<![CDATA[<e>]]><b z="/" /></a >`;
  for (let cut = 0; cut <= xml.length; cut++) {
    const seen = [];
    const note = (...parts) => seen.push(...parts);
    const scanner = new XmlScanner({ open: note, close: note, text: note });
    scanner.write(xml.slice(0, cut));
    scanner.write(xml.slice(cut));
    scanner.end();
    expect(seen).toEqual(['a', { x: '1>2', y: '"' }, 'b', {}, 'b', 'c&d', '<e>', 'b', { z: '/' }, 'b', 'a']);
  }
});

test.each([
  [(xml) => xml.replace('s="1"', 's=1'), 'malformed'],
  [(xml) => xml.replace('</row>', ''), 'malformed'],
  [(xml) => xml.replace('</worksheet>', ''), 'ends too early'],
  [(xml) => xml.replace('<worksheet', '<!DOCTYPE a [<!ENTITY b "1">]>$&'), 'DTD'],
  [(xml) => xml.replace('r="C1"', 'r="B1"'), 'B1 has two values'],
])('a faulty sheet is refused: %#', (change, words) => {
  expect(() => cellsOf(edited(SAMPLE, change, SHEET))).toThrow(words);
});

test('a changed digit fails the checksum', async () => {
  const bytes = Buffer.from(zipSync(unzipSync(valuesBook([40])), { level: 0 }));
  bytes.write('9', bytes.indexOf('<v>40') + 3);
  expect(await told(bytes)).toContain('sheet1.xml fails its CRC-32 checksum');
});

test('no flipped bit changes what is read', async () => {
  await fc.assert(
    fc.property(fc.nat(8 * SAMPLE.length - 1), (bit) => {
      const bytes = SAMPLE.slice();
      bytes[bit >> 3] ^= 1 << (bit & 7);
      try {
        expect(cellsOf(bytes)).toEqual(cellsOf(SAMPLE));
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['[=0]"";yyyy\\-mm\\-dd', 46053, '2026-01-31'],
  ['[<1000]0;yyyy-mm-dd', 46053, '2026-01-31'],
  ['[<1000]0;yyyy-mm-dd', 7, '7'],
  ['[>=1000]yyyy-mm-dd;General', 7, '7'],
  ['[<0]"early";[=0]"none";d mmm yy', 46053, '2026-01-31'],
  ['[<>0]d/m;0', 46053, '2026-01-31'],
  ['yyyy-mm-dd;-0;0;@', 0, '0'],
  ['m/d/yy;@', 46053, '2026-01-31'],
  ['[<1]h:mm;[h]:mm', 0.5, '43200/86400'],
  ['[ENG][$-409]d\\-mmm', 46053, '2026-01-31'],
  ['[赤]m/d', 46053, '2026-01-31'],
  ['yyyy-mm-dd 00:00', 46053, '2026-01-31'],
  ['mm:ss,00', 1.25 / 86400, '00:00:01.250'],
  ['h:mm', -0.25, '-21600/86400'],
  ['"a;"0;"d"0', -2, '-2'],
  ['General', '0x10', '0x10'],
])('under the format %s, %s reads as %s', (format, value, text) => {
  expect(cellsOf(writeWorkbook({ a: [[styled(value)]] }, [format]))).toEqual([[text]]);
});

test('the first day of the 1904 calendar is a date', () => {
  const bytes = writeWorkbook({ a: [[styled(0), styled(0.5, 2)]] }, [14, 20]);
  const changed = edited(bytes, (xml) => xml.replace('<sheets>', '<workbookPr date1904=" true "/>$&'));
  expect(cellsOf(changed)).toEqual([['1904-01-01', '12:00:00']]);
});

const withSettings = (cells, settings) => edited(valuesBook(cells), (xml) => xml.replace('</sheets>', `$&${settings}`));
const [PENDING, DONE] = ['<calcPr fullCalcOnLoad=" true "/>', '<calcPr calcId="191029"/>'];

test.each([
  [[formula('0.0'), formula('0E0')], PENDING, /row 2.*never calculated/],
  [[formula('0', 'str')], PENDING, /row 2.*never calculated/],
  [[{ xml: '<f t="array" ref="C2:C3">A1</f><v>0</v>' }, 0], PENDING, /row 2.*never calculated.*More rows/],
  [[formula(5), formula('0.0'), formula('0.0')], PENDING, /^uncalculated.*row 3.*from here on/],
  [[formula(0)], '<calcPr forceFullCalc="1"/>', /^uncalculated.*row 2/],
  [[formula(0)], '<calcPr calcCompleted="false"/>', /^uncalculated.*row 2/],
  [[formula(0)], '<calcPr calcId="0"/>', /^uncalculated.*row 2/],
  [[formula('0.0')], '', /^uncalculated.*row 2/],
  [[formula(0), formula(0), 3], DONE, /^$/],
  [[formula(0), formula(5), formula(0)], PENDING, /^$/],
])('formulas that may be uncalculated: %#', async (cells, settings, expected) => {
  expect(await told(withSettings(cells, settings))).toMatch(expected);
});

test('a sheet may ask to be calculated by itself', async () => {
  const mark = (xml) => xml.replace('</sheetData>', '$&<sheetCalcPr fullCalcOnLoad="1"/>');
  expect(await told(edited(withSettings([formula(0)], DONE), mark))).toContain('never calculated');
});

test.each([
  ['"$"#,##0.00', '[$€-2]\\ #,##0.00', true],
  ['[$$-409]0', '[$$-1009]0', true],
  ['0 "USD"', '[$CAD] 0', true],
  ['0\\ "zł"', '0\\ "Kč"', true],
  [44, '£0', true],
  ['0 "kg"', '0 "g"', true],
  ['0%', '$0', true],
  ['0 "€"', '[$EUR] 0.00', false],
  ['[$€-407]0', '[$€-40C]0', false],
  ['_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_)', '[$$-409]0', false],
  ['0 "zł"', '0 "PLN"', false],
  ['0 "kr"', '[$SEK] 0', false],
  ['0 "day"', '0 "days"', false],
  ['0.0,"K"', '0.0,,"M"', false],
  ['$0', '0.00', false],
])('%s beside %s is a mixture: %s', async (first, second, isMixed) => {
  const problems = await told(valuesBook([styled(3), styled(7, 2)], [first, second]));
  expect(problems).toMatch(isMixed ? /^mixed-units.*row 3.*row 2/ : /^$/);
});

test.each([
  [9, [styled(0.3), 45, styled(0.5)], /^mixed-units.*row 3: 45 .*4500%/],
  ['0.0%', ['45', styled(0.3)], /^mixed-units.*row 2: 45 /],
  [9, [styled(0.3), 0.45, 1], /^$/],
  [9, [styled(1.2), 1.3], /^$/],
  [46, [styled(0.3), 8], /^mixed-units.*row 3: 8 .*8 days/],
  ['$0', [styled(3), '€7'], /^mixed-units.*row 3/],
  [0, [1500, '1.200', 2400], /^assumed-number.*row 3.*1200/],
  [0, [1500, '1,200', 2400], /^assumed-number.*row 3/],
  [0, [1.5, '1.200', 2.4], /^$/],
])('a stranger among cells with the format %s: %#', async (format, cells, expected) => {
  expect(await told(valuesBook(cells, [format]))).toMatch(expected);
});

test('the columns of a matrix share one currency', async () => {
  const rows = [
    ['agent', 'cost', 'north', 'south'],
    ['ana', 0, styled(3), styled(7, 2)],
  ];
  const { problems } = await read('agents from "f" reward xos from "f" wide', writeWorkbook({ rows }, ['$0', '€0']));
  expect(problems.map(({ code }) => code)).toContain('mixed-units');
});
