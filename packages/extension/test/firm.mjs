// A model of the size at which layouts break: 30 full names in several scripts, and sums in the millions.

export const NAMES = [
  'Maximiliane Wolkenstein-Rodenegg',
  'Okonkwo, Chukwuemeka',
  'María de los Ángeles Fernández García',
  'María de los Ángeles Fernández Gómez',
  'Venkatanarasimha Rajuvaripeta',
  'Александра Преображенская',
  'נועה בן־דוד',
  'عبد الرحمن الخطيب',
  '長谷川 真由美',
  'Nguyễn Thị Minh Khai',
  ...['Wilhelmina', 'Bartholomew', 'Siobhán', 'Mohammed', 'Grzegorz'].flatMap((first) =>
    ['Featherstonehaugh', 'Van der Westhuizen', 'Papadopoulos', 'Li'].map((last) => `${first} ${last}`),
  ),
];

export const FIRM = `instance Firm {
  param bonus = 250000
${NAMES.map((name, k) => `  agent "${name}" cost ${21_350 + 4177 * ((7 * k) % 30)} with { worth: ${2_400_000 + 91_311 * ((11 * k) % 30)} }`).join('\n')}
  reward additive { x: x.worth + bonus for x in agents }
  pay at least 1%
  offer flat { x: 1.5% for x in agents }
}

instance Lean extends Firm {
  hire at most 8
}
`;
