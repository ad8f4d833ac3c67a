import { isMissingValue } from '../../data/doubts/missing.js';

const SEPARATOR = /\s*[/,;|\n、，；]\s*/;
/** These also stand inside one name, as in `Part-time` or `R&D`. */
const JOINER = /\s*[-–+&]\s*|\s+(?:(?:and|or)\s+)?/;
const COMPASS = /^(north|south)[- ](east|west)$/i;

/** The values of a cell such as `PF/C`, or none if it holds one. `standsAlone` says whether a value has a cell to itself. */
export function valuesIn(text: string, standsAlone: (value: string) => boolean): string[] {
  // Dates, fractions, ranges and addresses have separators too.
  if (SEPARATOR.test(text)) {
    if (/^[-\d/.,: ]+$|:\/\/|^\//.test(text) || isMissingValue(text)) return [];
    const values = text.split(SEPARATOR).map((value) => value.replace(/^[[{]?['"]?|['"]?[\]}]?$/g, ''));
    return values.filter(Boolean);
  }
  if (!JOINER.test(text) || !/\p{L}/u.test(text) || COMPASS.test(text)) return [];
  const values = text.split(JOINER);
  const areCodes = /^[A-Z]{1,2}(-[A-Z]{1,2})+$/.test(text) && values.some(standsAlone);
  return areCodes || values.every((value) => value !== '' && standsAlone(value)) ? values : [];
}
