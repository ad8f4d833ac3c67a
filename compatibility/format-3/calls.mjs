/** What this release added to format 2. Each runs in `files/`. */
export const CALLS = [
  'solve signing.contract formulas.contract words.contract data lab --json',
  'solve signing.contract --instance Plain --top 3 --json',
  'solve signing.contract --instance Steps --csv',
  'explain signing.contract --instance Payroll --top 2 --json',
  'report signing.contract --instance Margin --top 2 --out OUT --json',
  'sweep signing.contract --instance Payroll --param v=4..10 --step 3 --json',
  'format signing.contract formulas.contract words.contract data lab --check',
  'report signing.contract --json',
];
