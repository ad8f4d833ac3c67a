/** A no-break space looks like any other, so it is one. */
export const normalName = (text: string): string =>
  /[^ -~]/.test(text) ? text.normalize('NFC').replace(/[\u00a0\u202f]/g, ' ') : text;

export const lineEnding = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? '\n';
