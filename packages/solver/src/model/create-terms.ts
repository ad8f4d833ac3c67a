import { ColumnBuilder } from '../numbers/column.js';
import { pack } from '../numbers/text.js';
import { type Amount, readAmount, readShare } from './amounts.js';
import type { Instance, PayRules } from './instance.js';
import { faultOfPayRules, packPayRules, unpackPayRules } from './pay-rules.js';
import { isIterable, requireFields, requireOneOf } from './shapes.js';
import { packFixedPay, packOwnPay } from './terms.js';

/** How agents are paid: all of them, or those of one entry of `terms`. */
export interface PayDefinition {
  /** The least fixed pay of whoever is employed. A negative one is a fee that they can afford. */
  salary?: Amount;
  /** What they would have elsewhere, after the cost of effort. */
  outside?: Amount;
  /** Members get the largest share that any of them needs. */
  equalPay?: boolean;
  /** Members still work if their costs are higher by this part, as in `'10%'`. */
  margin?: Amount;
  /** Every share is a multiple of this. */
  payStep?: Amount;
  payAtLeast?: Amount;
  payAtMost?: Amount;
}

export interface TermsDefinition extends PayDefinition {
  /** Each field replaces the instance's own for these agents. With `equalPay` they are a band. */
  terms?: readonly (PayDefinition & { of: Iterable<string> })[];
  /** Those who are employed and paid, whether or not they work. */
  retain?: Iterable<string>;
  /** The most that all expected pay may come to. */
  payroll?: Amount;
  /** No member gains by swapping shares with another. It needs a submodular reward. */
  fairPay?: boolean;
}

const PAY_FIELDS = ['salary', 'outside', 'equalPay', 'margin', 'payStep', 'payAtLeast', 'payAtMost'] as const;
export const TERMS_FIELDS = [...PAY_FIELDS, 'terms', 'retain', 'payroll', 'fairPay'];

type Terms = Pick<Instance, 'equalPay' | 'pay' | 'fixedPay' | 'payroll' | 'ownPay' | 'bands' | 'fairPay'>;

export function createTerms(
  given: TermsDefinition,
  payees: readonly string[],
  payeeOf: (name: string) => number,
): Terms {
  const { equalPay, fairPay, payroll, terms = [], retain } = given;
  if (fairPay !== undefined) requireOneOf(fairPay, [true, false], 'fairPay');
  if (fairPay && equalPay) throw new RangeError('Pay can be equal or fair, but not both.');
  if (!Array.isArray(terms)) throw new RangeError('terms must be a list.');
  const numbersOf = (names: unknown, what: string) => {
    if (!isIterable(names)) throw new RangeError(`${what} must be a list of names.`);
    return [...new Set(Array.from(names as Iterable<string>, (name) => payeeOf(name)))];
  };
  const pay = payRulesOf(given);
  const own: PayDefinition[] = [];
  const bands = new Int32Array(payees.length).fill(-1);
  for (const [band, entry] of terms.entries()) {
    requireFields(entry, ['of', ...PAY_FIELDS], 'An entry of terms');
    payRulesOf(entry);
    for (const payee of numbersOf(entry.of, 'The `of` of terms')) {
      own[payee] ??= {};
      for (const field of PAY_FIELDS.filter((each) => entry[each] !== undefined)) {
        const earlier = own[payee][field];
        if (earlier !== undefined && (field === 'equalPay' || String(earlier) !== String(entry[field])))
          throw new RangeError(`The terms give ${payees[payee]} ${field} twice.`);
        Object.assign(own[payee], { [field]: entry[field] });
      }
      if (entry.equalPay) bands[payee] = band;
    }
  }
  const ownPay = packOwnPay(own.length > 0 ? payees.length : 0, (payee) => own[payee] && payRulesOf(own[payee], pay));
  const fixedPay =
    [given, ...terms].some(({ salary, outside }) => (salary ?? outside) !== undefined) || retain
      ? fixedPayOf(
          payees,
          (payee) => ({ ...given, ...own[payee] }),
          retain === undefined ? [] : numbersOf(retain, 'retain'),
        )
      : undefined;
  return {
    equalPay,
    ...(pay && { pay }),
    ...(fixedPay && { fixedPay }),
    ...(payroll !== undefined && { payroll: pack(readAmount(payroll, 'The payroll')) }),
    ...(ownPay && { ownPay }),
    ...(bands.some((band) => band >= 0) && { bands }),
    ...(fairPay && { fairPay }),
  };
}

function fixedPayOf(payees: readonly string[], termsOf: (payee: number) => PayDefinition, retain: number[]) {
  const [salaries, outsides] = [new ColumnBuilder(), new ColumnBuilder()];
  for (const [payee, name] of payees.entries()) {
    const { salary = 0, outside = 0 } = termsOf(payee);
    salaries.push(readAmount(salary, `The salary of ${name}`, { mayBeNegative: true }));
    outsides.push(readAmount(outside, `The outside option of ${name}`));
  }
  const retained = new Uint8Array(payees.length);
  for (const payee of retain) retained[payee] = 1;
  return packFixedPay(salaries.build(), outsides.build(), retained);
}

/** They must fit those of the `general` rules that they leave in place. */
function payRulesOf({ equalPay, margin, payStep, payAtLeast, payAtMost }: PayDefinition, general?: PayRules) {
  if (equalPay !== undefined) requireOneOf(equalPay, [true, false], 'equalPay');
  const share = (amount: Amount | undefined, what: string) =>
    amount === undefined ? undefined : readShare(amount, what);
  const rules = packPayRules({
    margin: margin === undefined ? undefined : readAmount(margin, 'The margin'),
    step: share(payStep, 'payStep'),
    least: share(payAtLeast, 'payAtLeast'),
    most: share(payAtMost, 'payAtMost'),
  });
  const fault = faultOfPayRules(unpackPayRules({ ...general, ...rules }));
  if (fault) throw new RangeError(fault.message);
  return rules;
}
