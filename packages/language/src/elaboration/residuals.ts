import type { Operator, Reading, Term } from '@contract-lab/solver/model';
import { NotWhole, NumberError, pack, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { OPERATORS, type Scalar } from '@contract-lab/solver/rewards';
import type { AstNode } from 'langium';
import { arithmeticWork, LIMITS, TOO_MUCH_ARITHMETIC } from '../base/limits.js';
import { fail, type Span, spanOf } from '../base/problems.js';

/** What is left of a value that depends on the team S, which only the solver knows. */
export class Residual {
  constructor(
    readonly term: Term,
    /** Its terms, with each shared one counted at every use. */
    readonly size = 1,
  ) {}
}

export const TOO_MANY_TERMS = 'This formula passes the limit of 2,000,000 terms once its loops are written out.';

export type NumberValue = Real | Residual;
export type Truth = boolean | Residual;

export const termOf = (value: Scalar | Residual): Term =>
  value instanceof Residual ? value.term : { constant: typeof value === 'boolean' ? value : pack(value) };

/** Computes what can be computed now, and builds the rest into a formula for the solver. */
export class Residuals {
  readonly readings: Reading[] = [];
  /** By `Term.site`. */
  sites: Span[] = [];
  /** Above zero while inside a branch that some teams never reach. */
  guards = 0;
  /** An expression of the team is being evaluated, and whatever it calls. */
  isInFormula = false;
  private siteNumbers = new Map<AstNode | Span, number>();
  private readonly readingNumbers = new Map<string, number>();
  private terms = 0;
  /** The arithmetic done so far, in the units of its limit. */
  work = 0;

  /** From here on, a site has the same number in both. */
  shareSites({ sites, siteNumbers }: Residuals): void {
    [this.sites, this.siteNumbers] = [sites, siteNumbers];
  }

  apply(operator: Operator, operands: NumberValue[], at: AstNode | Span): Scalar | Residual {
    if (operands.some((operand) => operand instanceof Residual)) return this.build(operator, operands, at);
    try {
      this.charge(operands, at);
      const result = OPERATORS[operator](operands as Real[]);
      if (typeof result === 'object') this.charge([result], at);
      return result;
    } catch (error) {
      if (!(error instanceof NumberError)) throw error;
      // It is an error only if some team gets here.
      if (this.guards > 0) return this.build(operator, operands, at);
      return fail(error.code, at, error.message, { needsWhole: error instanceof NotWhole });
    }
  }

  /** Counts the arithmetic that these numbers take. */
  charge(numbers: readonly unknown[], at: AstNode | Span): void {
    this.work += arithmeticWork(numbers);
    if (this.work > LIMITS.arithmetic) fail('limit-digits', at, TOO_MUCH_ARITHMETIC);
  }

  not(value: Truth, at: AstNode | Span): Truth {
    return typeof value === 'boolean' ? !value : this.build('not', [value], at);
  }

  /** Evaluates operands in turn, and none after one that settles the answer. */
  connect(operator: 'and' | 'or', operands: (() => Truth)[], at: AstNode | Span): Truth {
    const settling = operator === 'or';
    this.charge(operands, at);
    const open: Residual[] = [];
    for (const operand of operands) {
      const value = this.guarded(open.length > 0, operand);
      if (value === settling) return settling;
      if (value instanceof Residual) open.push(value);
    }
    return open.length > 1 ? this.build(operator, open, at) : (open[0] ?? !settling);
  }

  onTeam<T>(evaluate: () => T): T {
    this.isInFormula = true;
    try {
      return evaluate();
    } finally {
      this.isInFormula = false;
    }
  }

  guarded<T>(isGuarded: boolean, evaluate: () => T): T {
    if (!isGuarded) return evaluate();
    this.guards++;
    try {
      return evaluate();
    } finally {
      this.guards--;
    }
  }

  build(
    operator: Extract<Term, { operands: unknown }>['operator'],
    operands: (Scalar | Residual)[],
    at: AstNode | Span,
  ): Residual {
    this.spend(operands.length, at);
    const size = operands.reduce(
      (total: number, operand) => total + (operand instanceof Residual ? operand.size : 0),
      1,
    );
    return new Residual({ operator, operands: operands.map(termOf), site: this.siteOf(at) }, size);
  }

  read(reading: Reading, at: AstNode | Span): Residual {
    const key = JSON.stringify(reading);
    if (!this.readingNumbers.has(key)) {
      this.spend((reading.plus.length + reading.minus.length) / 10, at);
      this.readingNumbers.set(key, this.readings.push(reading) - 1);
    }
    return new Residual({ reading: this.readingNumbers.get(key) as number, site: this.siteOf(at) });
  }

  /** An interval that holds the value for every team. */
  interval(value: NumberValue): [number, number] {
    const of = (term: Term): [number, number] => {
      if ('constant' in term) {
        const constant = typeof term.constant === 'boolean' ? 0 : real.toNumber(unpack(term.constant));
        return [constant, constant];
      }
      if ('reading' in term) {
        const { base, plus, minus } = this.readings[term.reading];
        return [base - minus.length, base + plus.length];
      }
      const isResult = (k: number) => term.operator !== 'if' || k % 2 === 1 || k === term.operands.length - 1;
      const parts = term.operands.filter((_, k) => isResult(k)).map(of);
      return INTERVALS[term.operator]?.(parts) ?? [-Infinity, Infinity];
    };
    return of(termOf(value));
  }

  private siteOf(at: AstNode | Span): number {
    if (!this.siteNumbers.has(at)) this.siteNumbers.set(at, this.sites.push(spanOf(at)) - 1);
    return this.siteNumbers.get(at) as number;
  }

  private spend(terms: number, at: AstNode | Span): void {
    this.terms += terms;
    if (this.terms > LIMITS.formulaTerms) fail('limit-entries', at, TOO_MANY_TERMS);
  }
}

type Interval = [number, number];
const hull = (ends: number[]): Interval => [
  ends.reduce((a, b) => Math.min(a, b)),
  ends.reduce((a, b) => Math.max(a, b)),
];
const endwise = (combine: (a: number, b: number) => number) => (parts: Interval[]) =>
  parts.reduce(([a, b], [c, d]): Interval => [combine(a, c), combine(b, d)]);
const widened = ([[low, high]]: Interval[]): Interval => [Math.floor(low), Math.ceil(high)];

const INTERVALS: Record<string, ((parts: Interval[]) => Interval | undefined) | undefined> = {
  add: endwise((a, b) => a + b),
  min: endwise(Math.min),
  max: endwise(Math.max),
  multiply: (parts) => parts.reduce(([a, b], [c, d]) => hull([a * c, a * d, b * c, b * d])),
  negate: ([[low, high]]) => [-high, -low],
  abs: ([[low, high]]) => [0, Math.max(-low, high)],
  sqrt: ([[, high]]) => [0, Math.sqrt(high)],
  power: ([[low, high], [least, most]]) => (low >= 0 && least >= 0 ? [0, Math.max(1, high ** most)] : undefined),
  chance_at_least: () => [0, 1],
  top: ([, ...values]) => values.reduce(([a, b], [c, d]): Interval => [a + Math.min(0, c), b + Math.max(0, d)], [0, 0]),
  floor: widened,
  ceil: widened,
  whole: widened,
  if: (parts) => hull(parts.flat()),
};
