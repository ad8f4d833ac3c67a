import type { Shown, ShownValue } from '../analysis/shown.js';
import { clipped } from '../base/words.js';
import type { TextTable } from './tables.js';

/** A value for each team, the solved one first, so that a reader can compare them. */
function rowsOf({ once, solved, teams }: Shown): { name: string; own?: ShownValue; named: ShownValue[] }[] {
  const perTeam = solved.length > 0 ? solved : (teams[0]?.values ?? []);
  return [
    ...perTeam.map(({ name }, k) => ({ name, own: solved.at(k), named: teams.map(({ values }) => values[k]) })),
    ...once.map((own) => ({ name: own.name, own, named: [] })),
  ];
}

/** By the name of each show: `12 · for sales: 15 · for ops: 9`. */
export function shownTexts(shown: Shown, mostTeams = Infinity): Map<string, string> {
  return new Map(
    rowsOf(shown).map(({ name, own, named }) => {
      const others = named.slice(0, mostTeams).map((value, k) => `for ${clipped(shown.teams[k].name)}: ${value.text}`);
      return [name, [...(own ? [own.text] : []), ...others, ...(named.length > mostTeams ? ['…'] : [])].join(' · ')];
    }),
  );
}

export function shownTable(shown: Shown | undefined): TextTable | undefined {
  const rows = shown ? rowsOf(shown) : [];
  if (!shown || rows.length === 0) return undefined;
  const teams = shown.teams.filter(({ values }) => values.length > 0);
  return {
    id: 'shown',
    title: 'Values from the model',
    lead: shown.solved.length > 0 ? 'A value that depends on the team is that of the solved team.' : undefined,
    header: ['name', 'value', ...teams.map(({ name }) => `team ${clipped(name)}`)],
    alignments: `l${'r'.repeat(1 + teams.length)}`,
    rows: rows.map(({ name, own, named }) => [
      clipped(name),
      own?.text ?? '',
      ...teams.map((_, k) => named[k]?.text ?? ''),
    ]),
    notes: rows.flatMap(({ own, named }) => [own, ...named].find((value) => value?.fault)?.fault ?? []),
  };
}
