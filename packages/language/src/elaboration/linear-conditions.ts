import { isWorkable, MAX_HIRING_RULES, type Term, type TotalLimits } from '@contract-lab/solver/model';
import { NumberError, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { type LinearForm, linearFormOf, OPERATORS } from '@contract-lab/solver/rewards';
import { fail } from '../base/problems.js';
import type { Residuals } from './residuals.js';

/** Limits on a weighted sum over the team. */
export interface Total {
  weights: Map<number, Real>;
  limits: TotalLimits;
  /** It stands for memberships, so its weights mean nothing to the user. */
  isLogical?: boolean;
}

/** An agent, and whether they are to be in the team. */
type Membership = [agent: number, isIn: boolean];

/** One of several that must all hold: a comparison, or memberships of which any one will do. */
type Demand = { total: Total; site: number } | Membership[];

type Compound = Extract<Term, { operands: unknown }>;

export const TOO_MANY_RULES = `This passes the limit of ${MAX_HIRING_RULES} hiring rules in an instance.`;
export const TOO_MANY_CONDITIONS = `${TOO_MANY_RULES} Each comparison and each 'or' counts as one.`;

const OPPOSITES: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '==': '!=', '!=': '==' };
const WHAT_FITS = 'A hiring rule compares weighted sums, such as sum(x.salary for x in S) or size(S & T).';
const OR_FITS =
  "In a hiring rule, 'or' joins only memberships, as in ben not in S or ana in S, or any(x in S for x in T).";

/** How to say the same with weighted sums, by operator, or by the function that was written out in others. */
const RESPELLINGS = new Map(
  Object.entries({
    mean: 'For mean(x.skill for x in S) >= 5, write sum(x.skill - 5 for x in S) >= 0.',
    min: 'For min(x.skill for x in S) >= 5, write all(x.skill >= 5 for x in S).',
    max: 'For max(x.skill for x in S) >= 5, write any(x.skill >= 5 for x in S).',
    abs: 'For abs(a - b) <= 2, write a - b <= 2 and b - a <= 2.',
    reciprocal: 'For a / size(S) >= 30%, write a >= 30% * size(S).',
  }),
);

/** Reads a condition on the team as limits on weighted sums, and refuses the first part of it that is not linear. */
export class LinearConditions {
  /** `calledAt` gives the function that is called at a site, if one is. */
  constructor(
    private readonly residuals: Residuals,
    private readonly calledAt: (site: number) => string | undefined,
  ) {}

  totalsOf(condition: Term): Total[] {
    const demands = this.demandsOf(condition, true);
    const isSingle = (demand: Demand): demand is Membership[] => Array.isArray(demand) && demand.length === 1;
    const singles = demands.filter(isSingle).flat();
    // However many agents must be in, or out, they take one row.
    const fixed = [true, false].flatMap((side): Total[] => {
      const weights = new Map(singles.filter(([, isIn]) => isIn === side).map(([agent]) => [agent, 1]));
      return weights.size > 0
        ? [{ weights, limits: side ? { least: weights.size } : { most: 0 }, isLogical: true }]
        : [];
    });
    const others = demands.filter((demand) => !isSingle(demand));
    return [
      ...fixed,
      ...others.map((demand) => (Array.isArray(demand) ? anyOf(demand) : (demand as { total: Total }).total)),
    ];
  }

  /** What it takes for a condition to hold, or else to fail. */
  private demandsOf(term: Term, holds: boolean): Demand[] {
    if ('constant' in term) return term.constant === holds ? [] : [[]];
    if ('reading' in term) {
      const { base, plus, minus } = this.residuals.readings[term.reading];
      if (base > minus.length) return holds ? [[]] : [];
      const emptying = [
        ...plus.map((agent): Membership => [agent, !holds]),
        ...minus.map((agent): Membership => [agent, holds]),
      ];
      return holds ? emptying.map((membership) => [membership]) : [emptying];
    }
    const { operator, operands, site } = term;
    if (operator === 'not') return this.demandsOf(operands[0], !holds);
    if (operator === 'if') return this.choice(operands, holds, site);
    if (operator !== 'and' && operator !== 'or') return [{ total: this.comparison(term, holds), site }];
    const parts = operands.map((operand) => this.demandsOf(operand, holds));
    return (operator === 'and') === holds ? parts.flat() : this.either(parts, site);
  }

  /** `if c then a else b` is (not c or a) and (c or b). */
  private choice([condition, result, ...rest]: readonly Term[], holds: boolean, site: number): Demand[] {
    if (!result) return this.demandsOf(condition, holds);
    return [
      ...this.either([this.demandsOf(condition, false), this.demandsOf(result, holds)], site),
      ...this.either([this.demandsOf(condition, true), this.choice(rest, holds, site)], site),
    ];
  }

  /** An `or` is spread over one `and`. Over several, its rows would multiply. */
  private either(parts: Demand[][], site: number): Demand[] {
    if (parts.some(({ length }) => length === 0)) return [];
    const possible = parts.filter((part) => !part.some((demand) => Array.isArray(demand) && demand.length === 0));
    if (possible.length < 2) return possible[0] ?? [[]];
    const clauses = possible.map((part) =>
      part.map((demand) =>
        Array.isArray(demand) ? demand : this.refuse(demand.site, `${OR_FITS} This is a comparison.`),
      ),
    );
    const [longest = [[]], another] = clauses.filter(({ length }) => length > 1);
    if (another) this.refuse(site, `${OR_FITS} Only one of its sides may ask for several things at once.`);
    if (longest.length > MAX_HIRING_RULES) fail('limit-entries', this.residuals.sites[site], TOO_MANY_CONDITIONS);
    const shared = clauses.filter(({ length }) => length === 1).flat(2);
    return longest.map((memberships) => [...shared, ...memberships]);
  }

  private comparison({ operator, operands, site }: Compound, holds: boolean): Total {
    const relation = holds ? operator : OPPOSITES[operator];
    const [left, right] = operands.map((side) => this.linear(side));
    if (relation === '!=')
      this.refuse(site, 'A hiring rule cannot ask that two totals differ. Say which is larger, with < or >.');
    const { weights } = left;
    for (const [agent, weight] of right.weights) weights.set(agent, real.subtract(weights.get(agent) ?? 0, weight));
    const limit = real.subtract(right.constant, left.constant);
    if (![limit, ...weights.values()].every(isWorkable))
      fail(
        'limit-magnitude',
        this.residuals.sites[site],
        "A hiring rule's weights and limits must be 0, or from 1e-100 to 1e100 in size.",
      );
    const limits = {
      least: relation.startsWith('<') ? undefined : limit,
      most: relation.startsWith('>') ? undefined : limit,
      isStrict: !relation.endsWith('='),
    };
    return { weights, limits };
  }

  private linear(term: Term): LinearForm {
    return linearFormOf(term, this.residuals.readings) ?? this.blame(term);
  }

  /** Refuses the innermost part that is not linear. */
  private blame(term: Term): never {
    if (!('operands' in term)) return this.refuse((term as { site: number }).site, `This is not linear. ${WHAT_FITS}`);
    const { operator, operands, site } = term;
    const respelling = RESPELLINGS.get(operator) ?? RESPELLINGS.get(this.calledAt(site) ?? '');
    // A step that only some teams take has no value of its own.
    const isStep = (operand: Term) =>
      'operands' in operand && operand.operator === 'if' && operand.operands.length === 2;
    const parts = operands.flatMap((operand) => (isStep(operand) ? (operand as Compound).operands : operand));
    const inner = respelling ? undefined : parts.find((part) => !linearFormOf(part, this.residuals.readings));
    if (inner) return this.blame(inner);
    this.requireValue(term);
    return this.refuse(site, `This is not linear in the team. ${respelling ?? WHAT_FITS}`);
  }

  /** A calculation that fails for just one agent was left for the teams that hold them. */
  private requireValue({ operator, operands, site }: Compound): void {
    const numbers = operands.flatMap((part) =>
      'constant' in part && typeof part.constant !== 'boolean' ? [unpack(part.constant)] : [],
    );
    if (numbers.length < operands.length || !(operator in OPERATORS)) return;
    try {
      OPERATORS[operator as keyof typeof OPERATORS](numbers);
    } catch (error) {
      if (!(error instanceof NumberError)) throw error;
      fail(error.code, this.residuals.sites[site], error.message);
    }
  }

  private refuse(site: number, message: string): never {
    return fail('not-linear', this.residuals.sites[site], message);
  }
}

/** Each membership that holds counts 1, and the count must reach 1. */
function anyOf(memberships: Membership[]): Total {
  const weights = new Map<number, number>();
  let least = 1;
  for (const [agent, isIn] of memberships) {
    const [weight, earlier] = [isIn ? 1 : -1, weights.get(agent)];
    if (earlier === -weight) return { weights: new Map(), limits: { least: 0 }, isLogical: true };
    if (earlier === undefined && !isIn) least--;
    weights.set(agent, weight);
  }
  return { weights, limits: { least }, isLogical: true };
}
