import { isWorkable, MAX_CAPS, MAX_HIRING_RULES, type Term, type TotalLimits } from '@contract-lab/solver/model';
import { NumberError, pack, type Real, real, unpack } from '@contract-lab/solver/numbers';
import { type LinearForm, linearFormOf, OPERATORS } from '@contract-lab/solver/rewards';
import { fail } from '../base/problems.js';
import { type Residuals, termOf } from './residuals.js';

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
type Demand = Total | Membership[];

type Compound = Extract<Term, { operands: unknown }>;

export const TOO_MANY_RULES = `This passes the limit of ${MAX_HIRING_RULES} hiring rules in an instance, or ${MAX_CAPS.toLocaleString('en')} if the rest are caps on groups.`;
export const TOO_MANY_CONDITIONS = `${TOO_MANY_RULES} Each comparison and each 'or' counts as one.`;

const OPPOSITES: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '==': '!=', '!=': '==' };

class NotLinear extends Error {}

/** Reads as much of a condition on the team as it can as limits on weighted sums. */
export class LinearConditions {
  constructor(private readonly residuals: Residuals) {}

  /** The condition holds if the totals and `others` all do. */
  split(condition: Term): { totals: Total[]; others?: Compound } {
    const partsOf = (term: Term): Term[] => (isOperation(term, 'and') ? term.operands.flatMap(partsOf) : [term]);
    const others: Compound[] = [];
    const demands = partsOf(condition).flatMap((part) => {
      try {
        return this.demandsOf(part, true);
      } catch (error) {
        if (!(error instanceof NotLinear)) throw error;
        others.push(part as Compound);
        return [];
      }
    });
    return {
      totals: this.totalsOf(demands),
      others: others.length > 1 ? { operator: 'and', operands: others, site: others[0].site } : others[0],
    };
  }

  private totalsOf(demands: Demand[]): Total[] {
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
    return [...fixed, ...others.map((demand) => (Array.isArray(demand) ? anyOf(demand) : demand))];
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
    if (operator === 'if') return this.choice(operands, holds);
    if (operator !== 'and' && operator !== 'or')
      return this.comparisons(holds ? operator : OPPOSITES[operator], operands, site);
    const parts = operands.map((operand) => this.demandsOf(operand, holds));
    return (operator === 'and') === holds ? parts.flat() : this.either(parts);
  }

  /** `if c then a else b` is (not c or a) and (c or b). */
  private choice([condition, result, ...rest]: readonly Term[], holds: boolean): Demand[] {
    if (!result) return this.demandsOf(condition, holds);
    return [
      ...this.either([this.demandsOf(condition, false), this.demandsOf(result, holds)]),
      ...this.either([this.demandsOf(condition, true), this.choice(rest, holds)]),
    ];
  }

  /** An `or` is spread over one `and`. Over several, its rows would multiply. */
  private either(parts: Demand[][]): Demand[] {
    if (parts.some(({ length }) => length === 0)) return [];
    const possible = parts.filter((part) => !part.some((demand) => Array.isArray(demand) && demand.length === 0));
    if (possible.length < 2) return possible[0] ?? [[]];
    const clauses = possible.map((part) => part.map((demand) => (Array.isArray(demand) ? demand : refuse())));
    const [longest = [[]], another] = clauses.filter(({ length }) => length > 1);
    if (another || longest.length > MAX_HIRING_RULES) refuse();
    const shared = clauses.filter(({ length }) => length === 1).flat(2);
    return longest.map((memberships) => [...shared, ...memberships]);
  }

  /** Writes out a mean against a constant, and an upper limit on an absolute value. */
  private comparisons(relation: string, [left, right]: readonly Term[], site: number): Total[] {
    if (meanIn(right) || isOperation(right, 'abs')) {
      if (meanIn(left) || isOperation(left, 'abs')) refuse();
      return this.comparisons(
        relation.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')),
        [right, left],
        site,
      );
    }
    if (isOperation(left, 'abs') && relation.startsWith('<'))
      return [left.operands[0], { ...left, operator: 'negate' as const }].map((side) =>
        this.comparison(relation, [side, right], site),
      );
    const mean = meanIn(left);
    if (!mean || !('constant' in right) || typeof right.constant === 'boolean')
      return [this.comparison(relation, [left, right], site)];
    // The mean of nobody is 0, which the sums may judge otherwise.
    const [isMet, isMetBySums] = [unpack(right.constant), 0].map((limit) => OPERATORS[relation as '<']([0, limit]));
    if (isMet && !isMetBySums) refuse();
    return [
      this.comparison(relation, [mean.total, { operator: 'multiply', operands: [right, mean.count], site }], site),
      ...(isMet === isMetBySums ? [] : [{ ...this.comparison('>=', [mean.count, termOf(1)], site), isLogical: true }]),
    ];
  }

  private comparison(relation: string, operands: readonly Term[], site: number): Total {
    const [left, right] = operands.map((side) => this.linear(side));
    if (relation === '!=') refuse();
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

  /** A calculation that fails for just one agent is a slip, and no condition. */
  private blame(term: Term): never {
    if (!('operands' in term)) refuse();
    const isStep = (operand: Term): operand is Compound => isOperation(operand, 'if') && operand.operands.length === 2;
    const parts = term.operands.flatMap((operand) => (isStep(operand) ? operand.operands : operand));
    const inner = parts.find((part) => !linearFormOf(part, this.residuals.readings));
    if (inner) return this.blame(inner);
    const numbers = parts.flatMap((part) =>
      'constant' in part && typeof part.constant !== 'boolean' ? [unpack(part.constant)] : [],
    );
    try {
      if (numbers.length === parts.length) OPERATORS[term.operator as keyof typeof OPERATORS]?.(numbers);
    } catch (error) {
      if (!(error instanceof NumberError)) throw error;
      fail(error.code, this.residuals.sites[term.site], error.message);
    }
    return refuse();
  }
}

function refuse(): never {
  throw new NotLinear();
}

const isOperation = (
  term: Term | undefined,
  operator: Compound['operator'],
): term is Compound & { isOperation?: true } => term !== undefined && 'operands' in term && term.operator === operator;

/** `mean` is written out as: if count == 0 then 0 else total * (1 / count). */
function meanIn(term: Term): { total: Term; count: Term } | undefined {
  const partsOf = (part: Term | undefined, operator: Compound['operator']) =>
    isOperation(part, operator) ? part.operands : [];
  const [test, empty, average, more] = partsOf(term, 'if');
  const [[count, zero], [total, inverse, third]] = [partsOf(test, '=='), partsOf(average, 'multiply')];
  const isZero = (part?: Term) => part && 'constant' in part && part.constant === pack(0);
  // Only `mean` uses one term in both places with the whole at one site, so the count is never negative.
  const isMean =
    count && partsOf(inverse, 'reciprocal')[0] === count && (test as Compound).site === (term as Compound).site;
  return isMean && isZero(zero) && isZero(empty) && !more && !third ? { total, count } : undefined;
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
