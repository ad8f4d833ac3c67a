/** The ems that a table has: on a phone, and on A4 or a wider screen. */
export const ROOM = { narrow: 25, wide: 48 };

/** See `table-layout.ts`. */
const stacked = (table: string) => `
  ${table}, ${table} :is(thead, tbody) { display: block; }
  ${table} thead { position: sticky; top: 0; background: #fff; }
  ${table} tr { display: flex; flex-wrap: wrap; column-gap: 0.4em; padding: 0.25em 0; border-bottom: 1px solid #ccc; }
  ${table} tr > * { flex: 1 0 100%; min-width: 0; padding: 0 !important; border: 0; }
  ${table} td:first-child { font-weight: 600; }
  ${table} tr > .r { flex-basis: var(--width); }
  ${table} td[data-title]::before { content: attr(data-title) ': '; color: #555; }
  ${table} th[data-title], ${table} tr > :empty:not(.r) { display: none; }`;

export const STYLE = `
  @page { margin: 18mm 16mm; }
  body { max-width: 48em; margin: 2.5em auto; padding: 0 1em; color: #1a1a1a; background: #fff; font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
  h1 { margin: 0 0 0.4em; font-size: 1.8em; }
  h2 { margin: 1.7em 0 0.3em; padding-bottom: 0.15em; border-bottom: 1px solid #ccc; font-size: 1.15em; }
  article + article { margin-top: 4em; break-before: page; }
  p { margin: 0.4em 0; }
  .decision { padding: 0.6em 0.9em; border-left: 4px solid #0b62a4; background: #f1f6fb; font-size: 1.1em; }
  .note { color: #555; font-size: 0.9em; }
  .doubt { color: #8a5a00; }
  table { width: 100%; margin: 0.5em 0; border-collapse: collapse; font-size: 0.93em; font-variant-numeric: tabular-nums; }
  th, td { min-width: var(--width); padding: 0.18em 0.45em; border-bottom: 1px solid #e4e4e4; text-align: left; vertical-align: top; }
  th { border-color: #999; vertical-align: bottom; }
  th::first-letter { text-transform: uppercase; }
  .r { text-align: right; overflow-wrap: normal; }
  td.r { white-space: nowrap; }
  tr.total td { font-weight: 600; border-bottom-color: #888; }
  .r + :not(.r) { padding-left: 1.2em; }
  .comma::before { content: ','; }
  svg { max-width: 100%; height: auto; }
  .for-phone { display: none; }
  pre { padding: 0.8em; background: #f6f6f6; font-size: 0.8em; white-space: pre-wrap; }
  h2, .lead { break-after: avoid; }
  tr, .short { break-inside: avoid; }${stacked('.over-wide')}
  @media screen and (max-width: 720px) {${stacked('.over-narrow')}
  .over-narrow, .over-wide { font-size: 0.85em; } }
  @media screen and (max-width: 520px) { body { margin-top: 1em; } .for-phone { display: block; } .for-page { display: none; } }
  @media print { body { max-width: none; margin: 0; padding: 0; font-size: 10pt; } }
`;
