import type { FixedPay, Instance, PayRules } from '../model/instance.js';
import { hasChoices } from '../model/owners.js';
import { realAt } from '../numbers/column.js';
import { compare } from '../numbers/real.js';
import { unpack } from '../numbers/text.js';
import { curvatureOf } from './guarantee/curvature.js';

/** A way in which a problem departs from the paper's. Whatever proves something lists those that it is sound under. */
export type Feature =
  | 'budget'
  | 'objective'
  | 'equal pay'
  | 'margin'
  | 'pay limits'
  | 'own pay'
  | 'bands'
  | 'fair pay'
  | 'fixed pay'
  /** Beside fixed pay: a member's may be less than they would get outside the team. */
  | 'fees'
  | 'payroll'
  | 'hiring rules'
  | 'conditions'
  | 'scenarios'
  | 'actions'
  | 'guarantee'
  /** Every team above the cutoff is wanted, and not only the best. */
  | 'top K'
  /** The gain loses the search's `charges` for each member. */
  | 'charges';

const OF_PAY: Record<keyof PayRules, Feature> = {
  margin: 'margin',
  step: 'pay limits',
  least: 'pay limits',
  most: 'pay limits',
};

const none = () => [];
const when = (isUsed: unknown, feature: Feature) => (isUsed ? [feature] : []);

const hasFees = ({ salaries, outsides, retained }: FixedPay) =>
  salaries.floats.some(
    (salary, payee) =>
      salary < 0 ||
      (retained?.[payee] &&
        salary <= outsides.floats[payee] &&
        compare(realAt(salaries, payee), realAt(outsides, payee)) < 0),
  );

/** Every field of an instance has its line, so that a new one cannot be forgotten. */
const OF_FIELD: Record<keyof Instance, (instance: Instance) => Feature[]> = {
  name: none,
  agents: none,
  costs: none,
  reward: none,
  namedTeams: none,
  objective: ({ objective = 'utility' }) => when(objective !== 'utility', 'objective'),
  budget: ({ budget }) => when(budget !== undefined && compare(unpack(budget), 1) !== 0, 'budget'),
  equalPay: ({ equalPay }) => when(equalPay, 'equal pay'),
  pay: ({ pay = {} }) => (Object.keys(OF_PAY) as (keyof PayRules)[]).flatMap((rule) => when(pay[rule], OF_PAY[rule])),
  ownPay: ({ ownPay }) => when(ownPay, 'own pay'),
  bands: ({ bands }) => when(bands, 'bands'),
  fairPay: ({ fairPay }) => when(fairPay, 'fair pay'),
  fixedPay: ({ fixedPay }) => [...when(fixedPay, 'fixed pay'), ...when(fixedPay && hasFees(fixedPay), 'fees')],
  payroll: ({ payroll }) => when(payroll !== undefined, 'payroll'),
  hiring: ({ hiring }) => when(hiring?.length, 'hiring rules'),
  conditions: ({ conditions }) => when(conditions?.length, 'conditions'),
  scenarios: ({ scenarios }) => when(scenarios, 'scenarios'),
  reduction: ({ reduction }) => when(reduction?.form === 'mean', 'scenarios'),
  owners: (instance) => when(hasChoices(instance), 'actions'),
  // Under a submodular reward the usual shares are a guarantee already.
  guarantee: (instance) => when(instance.guarantee && curvatureOf(instance) !== 'submodular', 'guarantee'),
};

export const featuresOf = (instance: Instance): Feature[] => [
  ...new Set(Object.values(OF_FIELD).flatMap((featuresIn) => featuresIn(instance))),
];
