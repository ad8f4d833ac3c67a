/*
 * What floating point may get wrong. Every allowance in a proof comes from here.
 *
 * One rounding errs by at most ε/2 of its result, so k of them err by at most k·ε/2 of the sizes of their terms. Where terms
 * cancel, that is far more than the same part of the result. So a bound adds up the sizes of its terms, and is moved to the safe
 * side by one of the parts below: the least that covers the roundings on its longest path.
 *
 * An error that is relative to the objective itself needs no allowance. Branches are cut at `PRUNING_TOLERANCE` and `optimal`
 * promises `PROOF_TOLERANCE`, which leaves room for a sum of a million positive terms.
 */

/** One operation, and the one that moves its result to the safe side. */
export const OPERATION_ERROR = 4e-16;
/** An exact number as a float, after it was scaled a few times. */
export const INPUT_ERROR = 3e-15;
/** An expression of up to 90 operations that do not amplify errors: sums, products and quotients. */
export const EXPRESSION_ERROR = 1e-14;
/** A bound that loops over agents or elements: 9,000 roundings at worst, and millions where they fall either way. */
export const BOUND_ERROR = 1e-12;
/** A total that is compared with a limit, or carried through many updates. A miss there loses a whole team, so it gets more. */
export const TOTAL_ERROR = 1e-11;

/** A sum of this many rounded terms, with a few operations on each. */
export const sumError = (terms: number): number => (terms + 4) * Number.EPSILON;

/** `exp` or `log`, and a few operations on it. The language does not fix their last digits, but engines stay within two units. */
export const CURVE_ERROR = 4e-15;
/** Far out in the normal distribution's lower tail, the exponential magnifies the rounding of z². */
export const NORMAL_ERROR = 2e-13;

/** JavaScriptCore multiplies out whole powers up to the thousandth, which errs in proportion to the exponent. */
export const multiplyingError = (p: number): number => Math.min(Math.abs(p), 1000) * Number.EPSILON;

/** x to the power p. */
export const powerError = (p: number): number => (p === 0.5 ? OPERATION_ERROR : CURVE_ERROR + multiplyingError(p));

/** `optimal` is promised to this part of the value. The search looks far closer, which is what deciding PARTITION takes. */
export const PROOF_TOLERANCE = 1e-9;
export const PRUNING_TOLERANCE = 1e-13;
