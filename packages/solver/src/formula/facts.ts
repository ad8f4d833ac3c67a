import type { Sign } from '../numbers/curves.js';
import type { Sum } from './shape.js';

/** No rule refutes a property, so one that is not proved is unknown, and never false. */
export type Proved = true | undefined;

/** What the rules prove about a shape g. Coverage, XOS and subadditive speak of g − g(∅). */
export interface Facts {
  rises: Proved;
  falls: Proved;
  submodular: Proved;
  supermodular: Proved;
  coverage: Proved;
  /** −g is coverage, as the chance that everybody fails is. */
  uncoverage: Proved;
  xos: Proved;
  subadditive: Proved;
  grossSubstitutes: Proved;
  /** Present if g is a function of one weighted sum without negative weights, or of none. */
  curve?: Curve;
  /** What it is, as in "a concave curve of a weighted sum". */
  description: string;
}

export interface Curve {
  sum?: Sum;
  isConcave?: Proved;
  isConvex?: Proved;
  /** It is exp(a + b·W). */
  isExponential?: Proved;
}

/** A property that holds on a condition, and is unknown otherwise. */
export const provedIf = (condition: boolean | undefined): Proved => condition || undefined;

export const directionOf = ({ rises, falls }: Facts): Sign => (rises ? 1 : falls ? -1 : undefined);

export const PROPERTIES = [
  'rises',
  'falls',
  'submodular',
  'supermodular',
  'coverage',
  'uncoverage',
  'xos',
  'subadditive',
  'grossSubstitutes',
] as const;
export type Property = (typeof PROPERTIES)[number];

/** Adds what follows from what is given. */
export function factsOf(
  description: string,
  given: Partial<Record<Property, boolean>> & { curve?: Curve } = {},
): Facts {
  const proved = Object.fromEntries(PROPERTIES.map((name) => [name, provedIf(given[name])]));
  const facts = { ...proved, curve: given.curve, description } as Facts;
  const { curve } = facts;
  if (curve?.isConcave) facts.submodular = true;
  if (curve?.isConvex) facts.supermodular = true;
  if (facts.coverage) facts.rises = facts.submodular = true;
  if (facts.uncoverage) facts.falls = facts.supermodular = true;
  if (facts.submodular && facts.supermodular) {
    facts.grossSubstitutes = true;
    facts.coverage ||= facts.rises;
    facts.uncoverage ||= facts.falls;
  }
  // A concave function of how many are in a set.
  if (curve?.isConcave && curve.sum?.isWhole && curve.sum.high === curve.sum.agents.length)
    facts.grossSubstitutes = true;
  if (facts.submodular && facts.rises) facts.xos = true;
  if (facts.xos) facts.rises = facts.subadditive = true;
  return facts;
}

export function negated({
  rises,
  falls,
  submodular,
  supermodular,
  coverage,
  uncoverage,
  curve,
  description,
}: Facts): Facts {
  return factsOf(description.startsWith('minus ') ? description.slice(6) : `minus ${description}`, {
    rises: falls,
    falls: rises,
    submodular: supermodular,
    supermodular: submodular,
    coverage: uncoverage,
    uncoverage: coverage,
    curve: curve && { sum: curve.sum, isConcave: curve.isConvex, isConvex: curve.isConcave },
  });
}

/** The one sum that some parts are all curves of, with the curvature that they share. */
export function commonCurve(parts: readonly Facts[]): Curve | undefined {
  const sum = parts.find(({ curve }) => curve?.sum)?.curve?.sum;
  if (!parts.every(({ curve }) => curve && (curve.sum ?? sum) === sum)) return undefined;
  return {
    sum,
    isConcave: provedIf(parts.every(({ curve }) => curve?.isConcave)),
    isConvex: provedIf(parts.every(({ curve }) => curve?.isConvex)),
  };
}

/** What a function of one number is like over its argument's range. */
export interface Bend {
  /** 1 if it never falls, and −1 if it never rises. */
  direction: Sign;
  /** 1 if convex, and −1 if concave. */
  curvature: Sign;
  /** Its derivatives alternate in sign, as those of sqrt, log and exp(−x) do. */
  alternates?: boolean;
  /** So they do as a function of −x. */
  alternatesBackwards?: boolean;
}

/** The one rule for a function of a part. */
export function composed(bend: Bend, inner: Facts): Facts {
  const { direction, curvature, alternates, alternatesBackwards } = bend;
  if (direction === -1) {
    const facts = negated(
      composed({ ...bend, direction: 1, curvature: curvature && (curvature === 1 ? -1 : 1) }, inner),
    );
    return { ...facts, description: describe(bend, inner) };
  }
  const [isRising, isConcave, isConvex] = [direction === 1, curvature === -1, curvature === 1];
  const isMonotone = inner.rises || inner.falls;
  const isWeightedSum = isMonotone && inner.submodular && inner.supermodular;
  const { curve } = inner;
  const isAffine = curve?.isConcave && curve.isConvex;
  return factsOf(describe(bend, inner), {
    rises: isRising && inner.rises,
    falls: isRising && inner.falls,
    submodular: isConcave && (isWeightedSum || (isRising && isMonotone && inner.submodular)),
    supermodular: isConvex && (isWeightedSum || (isRising && isMonotone && inner.supermodular)),
    coverage: isRising && isConcave && alternates === true && inner.coverage,
    uncoverage: isRising && isConvex && alternatesBackwards === true && inner.uncoverage,
    xos: isRising && isConcave && inner.xos,
    subadditive: isRising && isConcave && inner.rises && inner.subadditive,
    curve: curve && {
      sum: curve.sum,
      isConcave: provedIf(isConcave && (isAffine || (isRising && curve.isConcave))),
      isConvex: provedIf(isConvex && (isAffine || (isRising && curve.isConvex))),
    },
  });
}

function describe({ direction, curvature }: Bend, inner: Facts): string {
  const way = direction === 1 ? 'rising' : direction === -1 ? 'falling' : '';
  const kind =
    curvature === undefined
      ? `${way} function`
      : `${direction === -1 ? 'falling ' : ''}${curvature < 0 ? 'concave' : 'convex'} curve`;
  return `a ${kind.trim()} of ${inner.description.length < 90 ? inner.description : 'a larger part'}`;
}
