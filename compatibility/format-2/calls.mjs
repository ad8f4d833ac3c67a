/** What this release added to format 1. Each runs in `files/`. */
export const CALLS = [
  'solve rules.contract --json',
  'solve formulas.contract --threads 1 --json',
  'solve actions.contract --threads 2 --json',
  'solve words.contract --json',
  'solve data --json',
  'solve lab/*.contract --json',
  'solve rules.contract --instance Exactly --set bonus=1/2 --json',
  'solve rules.contract --instance AtMost --algorithm fptas --json',
  'solve actions.contract --instance Crews --algorithm xos --json',
  'check wrong.contract --json',
  'classify formulas.contract --instance Conditions --json',
  'sweep rules.contract --instance AtLeast --param bonus=1..2 --step 1 --threads 2 --json',
  'format actions.contract formulas.contract rules.contract words.contract data lab --check',
  'solve rules.contract --threads many',
];
