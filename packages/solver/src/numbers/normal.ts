/** Nearer to 0 than this the series keeps its digits, and farther out the continued fraction is quick. */
const TAIL = 2;

export const normalDensity = (z: number): number => Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);

/** The chance that a standard normal variable is at most z. A small chance has as many right digits as a large one. */
export function normalChance(z: number): number {
  const size = Math.abs(z);
  if (size < TAIL) {
    let [term, total] = [z, z];
    for (let odd = 3; Math.abs(term) > 1e-17 * size; odd += 2) {
      term *= (z * z) / odd;
      total += term;
    }
    return 0.5 + normalDensity(z) * total;
  }
  // Laplace's continued fraction for the density over the tail.
  let hazard = size;
  for (let depth = Math.ceil(12 + 420 / (z * z)); depth > 0; depth--) hazard = size + depth / hazard;
  const tail = normalDensity(z) / hazard;
  return z < 0 ? tail : 1 - tail;
}
