/** How R, pandas, SQL and people write a missing value. */
const MISSING =
  /^(n[/.]?a\.?|n\/d|n\.d\.|k\. ?a\.|nan|<?null>?|\(null\)|nil|none|<na>|\\n|undefined|missing|not available|\((blank|empty|leer|vide)\)|[-–—?.]+)$/i;
/** A spreadsheet's errors, in any of its languages. `#sales` and `#FFF` are none. */
const ERROR =
  /^(#[¡¿]?\p{Lu}[\p{Lu}\d/_. ]{1,20}[!?]|#\p{L}\/\p{L}|#(NV|NA|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)|#{3,}|(Err|Fehler):\d{3})$/u;
const REGIONS = /^(emea|apac|apj|latam|lac|mea|mena|anz|eu|euw|eur|oce|asia|europe)$/i;
const DEGREES = /^(low|medium|high|some|basic|partial|full|mild|minor|major|all)$/i;

export const isErrorValue = (cell: string): boolean => ERROR.test(cell);

export const isMissingValue = (cell: string): boolean => cell === 'NaT' || MISSING.test(cell) || isErrorValue(cell);

/** The missing values among the texts of a column. The others may show that `NA` is North America, or `None` a degree. */
export function missingAmong(texts: string[], title: string): string[] {
  const isMeant = (text: string) => {
    if (text === 'NA')
      return (
        texts.some((other) => REGIONS.test(other)) ||
        (/country|continent|nation|iso/i.test(title) && texts.every((other) => /^([A-Z]{2})?$/.test(other)))
      );
    if (/^none$/i.test(text)) return texts.some((other) => DEGREES.test(other));
    return text === '-' ? texts.includes('+') : /^(Na|Nan|Nil)$/.test(text);
  };
  return texts.filter((text) => isMissingValue(text) && !isMeant(text));
}

/** It completes `"NA" looks like …`. */
export const missingKind = (text: string): string => (isErrorValue(text) ? "a spreadsheet's error" : 'a missing value');
