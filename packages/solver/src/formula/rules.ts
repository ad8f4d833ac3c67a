import type { RankedName } from '../model/term.js';
import { CURVES, type Curve, isCurveName, powerCurve } from '../numbers/curves.js';
import {
  compare,
  errorOf,
  isExact,
  max,
  min,
  multiply,
  type Real,
  sign,
  subtract,
  sureSign,
  toNumber,
} from '../numbers/real.js';
import { BOUND_ERROR } from '../numbers/rounding.js';
import { Enclosure } from './enclosure.js';
import { RewardError } from './evaluate.js';
import {
  type Bend,
  commonCurve,
  composed,
  directionOf,
  type Facts,
  factsOf,
  negated,
  PROPERTIES,
  type Property,
  provedIf,
} from './facts.js';
import type { Layout } from './layout.js';
import type { Program } from './program.js';
import { isRankedName } from './ranked/index.js';
import { type Combination, constantOf, isAll, isAny, type Operation, type Shape, singleOf } from './shape.js';
import { ShapeTally } from './tally.js';

/*
 * Classes from how a formula is written, as disciplined convex programming reads convexity. Each operation says which way
 * it runs and bends over its argument's range, and `composed` does the rest. Where no rule applies, nothing is claimed.
 */

const NUMBER = factsOf('a number', { rises: true, falls: true, curve: { isConcave: true, isConvex: true } });

export class Rules {
  private readonly known = new Map<Shape, Facts>();
  private readonly ends: ShapeTally[] = [];
  private enclosure: Enclosure | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly program: () => Program,
  ) {}

  of(shape: Shape): Facts {
    const facts = this.known.get(shape) ?? this.derive(shape);
    this.known.set(shape, facts);
    return facts;
  }

  /** The value for the empty team, or with `isFull` for everybody, if there is one. */
  valueAt(shape: Shape, isFull = false): Real | undefined {
    if (!this.ends[Number(isFull)]) {
      const tally = new ShapeTally(this.layout);
      for (const agent of isFull ? this.layout.places.keys() : []) tally.move(agent, 1);
      this.ends[Number(isFull)] = tally;
    }
    try {
      return this.ends[Number(isFull)].valueOf(shape);
    } catch (error) {
      if (error instanceof RewardError) return undefined;
      throw error;
    }
  }

  /** Intervals blur the 0 at which a rising part starts, so this sharpens the lower end `low` of its range. */
  lowestOf(shape: Shape, low: number): number {
    const { rises, falls } = this.of(shape);
    const end = low < 0 && (rises || falls) ? this.valueAt(shape, !rises) : undefined;
    return end !== undefined && sign(end) >= 0 ? 0 : low;
  }

  private derive(shape: Shape): Facts {
    if (shape.kind === 'linear') {
      if (!shape.sum) return NUMBER;
      const { isPositive, agents } = shape.sum;
      const description =
        agents.length === 1 ? "one agent's part" : isPositive ? 'a weighted sum' : 'a sum with weights of both signs';
      const curve = isPositive ? ({ sum: shape.sum, isConcave: true, isConvex: true } as const) : undefined;
      const facts = factsOf(description, { rises: isPositive, submodular: true, supermodular: true, curve });
      return sign(shape.scale) > 0 ? facts : { ...negated(facts), ...(!isPositive && { description }) };
    }
    if (shape.kind === 'threshold') {
      const { sum } = shape;
      const curve = sum.isPositive ? { sum } : undefined;
      if (isAny(shape))
        return factsOf('a test that any of some agents works', { coverage: true, grossSubstitutes: true, curve });
      if (isAll(shape))
        return factsOf('a test that all of some agents work', { rises: true, supermodular: true, curve });
      return factsOf('a quota on a weighted sum', { rises: sum.isPositive, curve });
    }
    return shape.kind === 'combination' ? this.combination(shape) : this.operation(shape);
  }

  private combination({ linear, parts }: Combination): Facts {
    const all = parts.map(({ coefficient, shape }) =>
      sign(coefficient) > 0 ? this.of(shape) : negated(this.of(shape)),
    );
    if (linear.sum) all.push(this.of(linear));
    if (all.length === 1) {
      const [{ curve, description }] = all;
      const isExponential = provedIf(curve?.isExponential && linear.constant === 0);
      const words =
        description.startsWith('minus ') && sign(linear.constant) > 0 ? `a number ${description}` : description;
      return { ...all[0], description: words, curve: curve && { ...curve, isExponential } };
    }
    const shared = PROPERTIES.filter((name) => name !== 'grossSubstitutes' && all.every((facts) => facts[name]));
    const kinds = [...new Set(all.map(({ description }) => description))];
    const description =
      kinds.length > 2 ? 'a sum of several kinds of part' : `a sum of parts, each ${kinds.join(' or ')}`;
    return factsOf(description, { ...Object.fromEntries(shared.map((name) => [name, true])), curve: commonCurve(all) });
  }

  private operation(shape: Operation): Facts {
    const { operator, operands } = shape;
    const inner = operands.map((operand) => this.of(operand));
    if (operator === 'multiply' || operator === 'and') return this.product(operands);
    if (operator === 'if' && operands.length === 3 && constantOf(operands[2]) === 0)
      return this.product(operands.slice(0, 2));
    const capped = operator === 'if' && operands.length === 3 ? this.cappedChoice(operands) : undefined;
    if (capped) return capped;
    if (operator === 'min' || operator === 'max') return this.extreme(operator, operands);
    if (operator === 'whole') return inner[0];
    if (isRankedName(operator)) return this.ranked(operator, operands);

    if (operator === 'abs' && this.rangeOf(operands[0])[0] >= 0) return inner[0];

    const moving = operands.filter((operand) => constantOf(operand) === undefined);
    const bend = moving.length === 1 && operands.length <= 2 ? this.bendOf(shape, moving[0]) : undefined;
    const curve = commonCurve(inner);
    if (!bend)
      return factsOf(UNRULED[operator] ?? 'a curve that bends both ways or may be undefined', {
        curve: curve && { sum: curve.sum },
      });
    const argument = this.of(moving[0]);
    const facts = composed(bend, argument);
    const isAffine = argument.curve?.isConcave && argument.curve.isConvex;
    const isExponential = isAffine && (operator === 'exp' || (operator === 'power' && moving[0] === operands[1]));
    if (facts.curve && isExponential) facts.curve.isExponential = true;
    return shape.factors ? { ...facts, description: 'a product with a factor for each agent' } : facts;
  }

  /** How an operation depends on its one operand that is not a constant. */
  private bendOf({ operator, operands }: Operation, moving: Shape): Bend | undefined {
    const [low, high] = this.rangeOf(moving);
    const along = (curve: Curve): Bend | undefined => {
      const isDefined = low > 0 || (curve.takesZero && (low === 0 || curve.takesNegatives));
      const [direction, curvature] = [curve.direction(low, high), curve.curvature(low, high)];
      const { alternates, alternatesBackwards } = curve;
      return isDefined ? { direction, curvature, alternates: alternates && low >= 0, alternatesBackwards } : undefined;
    };
    if (isCurveName(operator)) return along(CURVES[operator]);
    switch (operator) {
      case 'reciprocal':
        return along(powerCurve(-1));
      case 'abs':
        return { direction: high <= 0 ? -1 : undefined, curvature: 1 };
      case 'floor':
      case 'ceil':
        return { direction: 1, curvature: undefined };
      case '<':
        return { direction: moving === operands[0] ? -1 : 1, curvature: undefined };
      case 'power': {
        const [base, exponent] = operands.map(constantOf);
        if (exponent !== undefined) {
          // The float of an exponent may be whole where the exponent is not.
          const p = toNumber(exponent);
          return p === 0 || (Number.isInteger(p) && typeof exponent !== 'number') ? undefined : along(powerCurve(p));
        }
        if (base === undefined || sign(base) <= 0) return undefined;
        return compare(base, 1) < 0
          ? { direction: -1, curvature: 1, alternates: true }
          : { direction: 1, curvature: 1, alternatesBackwards: true };
      }
      default:
        return undefined;
    }
  }

  private product(operands: readonly Shape[]): Facts {
    const all = operands.map((operand) => this.of(operand));
    const curve = commonCurve(all);
    const every = (name: Property) => all.every((facts) => facts[name]);
    if (curve && all.every((facts) => facts.curve?.isExponential)) {
      const [first, last] = [false, true].map((isFull) =>
        operands.reduce((product: Real, operand) => multiply(product, this.valueAt(operand, isFull) ?? 0), 1),
      );
      const order = sign(first) > 0 && sign(last) > 0 ? sureSign(subtract(last, first)) : 0;
      const exponential = { sum: curve.sum, isConvex: true, isExponential: true } as const;
      return factsOf('an exponential of a weighted sum', {
        rises: order > 0,
        uncoverage: order < 0,
        curve: exponential,
      });
    }
    const isPositive = operands.every((operand) => this.rangeOf(operand)[0] >= 0);
    const isAligned = isPositive && (every('rises') || every('falls'));
    const isQuadratic = curve !== undefined && all.length === 2 && curve.isConcave && curve.isConvex;
    const [first, second] = all.map(directionOf);
    // A parabola bends as the product of its two slopes, so both must be known.
    const bend = isQuadratic && first && second ? first * second : undefined;
    const supermodular = isAligned && every('supermodular');
    const description = isQuadratic
      ? 'a parabola of a weighted sum'
      : supermodular
        ? `a product of supermodular parts that all ${every('rises') ? 'rise' : 'fall'}`
        : 'a product of parts that are not all supermodular, positive and moving one way';
    return factsOf(description, {
      rises: isPositive && every('rises'),
      falls: isPositive && every('falls'),
      supermodular,
      uncoverage: isPositive && every('uncoverage'),
      curve: curve && {
        sum: curve.sum,
        isConcave: provedIf(bend === -1),
        isConvex: provedIf(bend === 1 || (isAligned && curve.isConvex)),
      },
    });
  }

  /** `if c then k else x`, where x never passes k, is k − (1 − c)·(k − x): an OR of the two. */
  private cappedChoice([condition, yes, no]: readonly Shape[]): Facts | undefined {
    const [cap, both] = [constantOf(yes), [this.of(condition), this.of(no)]];
    const most = both.every(({ rises }) => rises) ? this.valueAt(no, true) : undefined;
    if (
      cap === undefined ||
      most === undefined ||
      (sureSign(subtract(cap, most)) <= 0 && !(isExact(most) && compare(cap, most) === 0))
    )
      return undefined;
    const every = (name: Property) => both.every((facts) => facts[name]);
    return factsOf('the better of a sure value and a lesser part', {
      rises: true,
      submodular: every('submodular'),
      coverage: every('coverage'),
    });
  }

  private extreme(operator: 'min' | 'max', operands: readonly Shape[]): Facts {
    const all = operands.map((operand) => this.of(operand));
    const moving = all.filter((_, k) => constantOf(operands[k]) === undefined);
    const isMax = operator === 'max';
    const every = (name: Property) => all.every((facts) => facts[name]);
    const shared = commonCurve(all);
    const curve = shared && {
      sum: shared.sum,
      isConcave: provedIf(!isMax && shared.isConcave),
      isConvex: provedIf(isMax && shared.isConvex),
    };
    const common = { rises: every('rises'), falls: every('falls'), curve };
    if (
      operands.every((operand) => constantOf(operand) !== undefined || singleOf(operand)) &&
      (common.rises || common.falls)
    ) {
      // Above any level, the best member is an OR of some agents, and the weakest link an AND.
      const isOr = isMax === common.rises;
      const classes = isMax
        ? { submodular: true, coverage: isOr, grossSubstitutes: isOr }
        : { supermodular: true, uncoverage: isOr };
      return factsOf(isMax ? 'the largest value of any member' : 'the weakest link among the agents', {
        ...common,
        ...classes,
      });
    }
    if (moving.length === 1) {
      const limit = operands
        .map(constantOf)
        .filter((value) => value !== undefined)
        .reduce(isMax ? max : min);
      const [low, high] = this.rangeOf(operands.find((operand) => constantOf(operand) === undefined) as Shape);
      const margin = errorOf(limit);
      if (isMax ? toNumber(limit) + margin <= low : toNumber(limit) - margin >= high) return moving[0];
      return composed({ direction: 1, curvature: isMax ? 1 : -1 }, moving[0]);
    }
    const starts = operands.map((operand) => this.valueAt(operand));
    const startAlike = isMax && starts.every((start) => start !== undefined && compare(start, starts[0] as Real) === 0);
    const kinds = new Set(moving.map(({ description }) => description));
    const description = `the ${isMax ? 'largest' : 'least'} of several parts${kinds.size === 1 ? `, each ${moving[0].description}` : ''}`;
    return factsOf(description, {
      ...common,
      xos: startAlike && every('xos'),
      subadditive: startAlike && every('subadditive') && common.rises,
    });
  }

  /** Above any level, the k largest count the values that pass it, up to k. So they are the rank of a matroid. */
  private ranked(operator: RankedName, [count, ...values]: readonly Shape[]): Facts {
    const all = values.map((value) => this.of(value));
    const isFixed = constantOf(count) !== undefined;
    const [rises, falls] = (['rises', 'falls'] as const).map((way) => isFixed && all.every((facts) => facts[way]));
    if (operator !== 'top') return factsOf('the chance that enough events happen', { rises, falls });
    const moving = values.filter((value) => constantOf(value) === undefined).map(singleOf);
    const submodular = rises && moving.every((single) => single !== undefined);
    const grossSubstitutes = submodular && new Set(moving.map((single) => single?.agent)).size === moving.length;
    const description = `the sum of the largest ${submodular ? 'values of the members' : 'of several parts'}`;
    return factsOf(description, { rises, falls, submodular, grossSubstitutes });
  }

  /** Only the signs of its ends are sure. */
  private rangeOf(shape: Shape): [number, number] {
    const { rises, falls } = this.of(shape);
    const ends = rises || falls ? [falls, !falls].map((isFull) => this.valueAt(shape, isFull)) : [undefined];
    if (ends.every((end) => end !== undefined)) {
      const [low, high] = ends.map((end) => (sureSign(end) === 0 ? 0 : toNumber(end)));
      return [
        low * (low > 0 ? 1 - BOUND_ERROR : 1 + BOUND_ERROR),
        high * (high > 0 ? 1 + BOUND_ERROR : 1 - BOUND_ERROR),
      ];
    }
    if (!this.enclosure) {
      this.enclosure = new Enclosure(this.program());
      this.enclosure.setBox(this.enclosure.boxOf([], this.layout.places.keys()));
    }
    return this.enclosure.rangeOf(shape);
  }
}

const UNRULED: Partial<Record<Operation['operator'], string>> = {
  if: 'a choice between formulas',
  '==': 'a test of equality',
  '<': 'a comparison of two parts',
};
