export const CLASS_NAMES = [
  'normalized',
  'monotone',
  'additive',
  'gross_substitutes',
  'coverage',
  'submodular',
  'xos',
  'subadditive',
  'supermodular',
] as const;

export type ClassName = (typeof CLASS_NAMES)[number];

export const CLASS_LABELS: Record<ClassName, string> = {
  normalized: 'normalized',
  monotone: 'monotone',
  additive: 'additive',
  gross_substitutes: 'gross substitutes',
  coverage: 'coverage',
  submodular: 'submodular',
  xos: 'XOS',
  subadditive: 'subadditive',
  supermodular: 'supermodular',
};

/** The classes that a reward belongs to by the way it is written. */
export interface Form {
  classes: ClassName[];
  reason: string;
}

/** Whatever is in all the classes `from` is in the class `to`. */
export const IMPLICATIONS: { from: ClassName[]; to: ClassName }[] = [
  { from: ['additive'], to: 'gross_substitutes' },
  { from: ['additive'], to: 'coverage' },
  { from: ['additive'], to: 'supermodular' },
  { from: ['gross_substitutes'], to: 'submodular' },
  { from: ['coverage'], to: 'submodular' },
  { from: ['coverage'], to: 'xos' },
  { from: ['xos'], to: 'normalized' },
  { from: ['xos'], to: 'monotone' },
  { from: ['xos'], to: 'subadditive' },
  { from: ['submodular', 'normalized', 'monotone'], to: 'xos' },
  { from: ['submodular', 'supermodular', 'normalized', 'monotone'], to: 'additive' },
  // A reward is never negative, so f(A) + f(B) ≥ f(A ∪ B) + f(A ∩ B) is enough.
  { from: ['submodular'], to: 'subadditive' },
];

/** Whether a form puts a reward in a class, directly or by implication. */
export function implies(form: Form | undefined, name: ClassName): boolean {
  const known = new Set(form?.classes);
  for (const _ of known)
    for (const { from, to } of IMPLICATIONS) if (from.every((premise) => known.has(premise))) known.add(to);
  return known.has(name);
}
