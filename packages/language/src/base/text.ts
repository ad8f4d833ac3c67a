/** A no-break space looks like any other, so it is one. */
export const normalName = (text: string): string =>
  /[^ -~]/.test(text) ? text.normalize('NFC').replace(/[\u00a0\u202f]/g, ' ') : text;

export const lineEnding = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';

/** Full-width letters, digits and signs, as East Asian keyboards type them, in their ordinary form. */
export const halfWidth = (text: string): string =>
  text.replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (character) => character.normalize('NFKC'));

/** The same for names that differ only by letter case, accents, spacing, a final period, or how a number is written. */
export function looseName(name: string): string {
  const plain = /[^ -~]/.test(name)
    ? name
        .normalize('NFKD')
        .replace(/[\u0300-\u036f\p{Cf}]/gu, '')
        .replace(/[‐-―]/g, '-')
        .replaceAll('’', "'")
    : name;
  // 1.1 and 1.10 may be two sections, so only a fraction of zeros is dropped.
  const number = /^[+']?0*(\d+?)(?:[.,]0+)?$/.exec(plain.replace(/^(\d{1,3}),(?=\d{3}$)/, '$1'));
  if (number) return number[1];
  if (/^\d(\.\d+)?e\+?\d\d?$/i.test(plain)) return String(Number(plain));
  return plain
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<=\p{L})\.$|(?<=\p{L}[\s_-]*)0+(?=\d)/gu, '')
    .replace(/(?<=\D)[\s_-]+(?=\D)|\s+(?=\d)(?<=\D\s+)/g, '');
}

/** What a cell of a yes-or-no column says. */
export const truthOf = (text: string): boolean | undefined =>
  /^(true|yes|1)$/i.test(text) ? true : /^(false|no|0)$/i.test(text) ? false : undefined;
