import type { Random } from '@contract-lab/solver/model';

/*
 * Differential evolution in the unit cube. It yields a point, and is told its score, which is −∞ where there is none. Extremes
 * sit at ties and where a number tends to 0, so each run stretches the cube in its own way, most of them logarithmically.
 */

const logarithmic = (decades: number) => (part: number) => (part <= 0 ? 0 : 10 ** (decades * (part - 1)));
const logistic = (part: number) => (part <= 0 || part >= 1 ? part : 1 / (1 + Math.exp(9 - 18 * part)));
const STRETCHES = [logarithmic(4), (part: number) => part ** 3, logarithmic(7), logistic, (part: number) => part];

/** A run ends when its best has not risen by this part in so many generations. */
const [PROGRESS, PATIENCE] = [1e-4, 12];
const CROSSOVER = 0.9;

export function* evolve(dimensions: number, random: Random): Generator<number[], never, number> {
  const size = Math.min(60, 8 + 3 * dimensions);
  const drawn = () => Array.from({ length: dimensions }, () => Math.max(0, Math.min(1, 1.04 * random.next() - 0.02)));
  for (;;) {
    const stretch = STRETCHES[random.below(STRETCHES.length)];
    const population: { genes: number[]; score: number }[] = [];
    // Twice as many are drawn as are kept, since a random point often has no score at all.
    for (let k = 0; k < 2 * size; k++) {
      const genes = drawn();
      population.push({ genes, score: yield genes.map(stretch) });
    }
    const rank = () => population.sort((a, b) => b.score - a.score || 0);
    rank().length = size;
    for (
      let [record, idle] = [population[0].score, 0];
      idle < PATIENCE && population[size - 1].score < population[0].score;
      idle++
    ) {
      for (const [k, { genes: own, score: before }] of population.entries()) {
        const [elite, first, second] = [size >> 2, size, size].map((among) => population[random.below(among)].genes);
        const [scale, forced] = [0.4 + 0.6 * random.next(), random.below(dimensions)];
        const genes = own.map((gene, at) => {
          if (at !== forced && random.next() > CROSSOVER) return gene;
          const moved = gene + scale * (elite[at] - gene + first[at] - second[at]);
          const end = Math.max(0, Math.min(1, moved));
          return end === moved || random.next() < 0.3 ? end : (gene + end) / 2;
        });
        const score = yield genes.map(stretch);
        if (score >= before) population[k] = { genes, score };
      }
      const [{ score }] = rank();
      if (score - record > PROGRESS * Math.abs(score)) [record, idle] = [score, -1];
    }
  }
}
