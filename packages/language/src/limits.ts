export const LIMITS = {
  sourceBytes: 32 * 2 ** 20,
  dataBytes: 256 * 2 ** 20,
  agents: 2_000_000,
  /** Elements or clauses, whose names are held on the heap. */
  names: 5_000_000,
  entries: 20_000_000,
  formulaTerms: 2_000_000,
  nesting: 200,
};

export const TOO_DEEP = `This passes the limit of ${LIMITS.nesting} levels of nesting. Give parts of it names with param.`;
export const SOURCE_TOO_LARGE = 'This file passes the limit of 32 MiB. Move its bulk into data files.';
