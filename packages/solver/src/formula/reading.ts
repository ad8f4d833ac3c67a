import { CLASS_NAMES, type ClassName, type Form } from '../model/classes.js';
import { sign } from '../numbers/real.js';
import { Enclosure } from './enclosure.js';
import { type Facts, negated, type Property } from './facts.js';
import { Layout } from './layout.js';
import { Program, programOf } from './program.js';
import { Rules } from './rules.js';
import { childrenOf, type Shape } from './shape.js';

/** The part of a formula at which the proof of a class breaks. */
export interface Break {
  /** The `site` of its term. */
  site?: number;
  description: string;
}

const NEEDS: Partial<Record<ClassName, Property[]>> = {
  monotone: ['rises'],
  additive: ['rises', 'submodular', 'supermodular'],
  gross_substitutes: ['grossSubstitutes'],
  coverage: ['coverage'],
  submodular: ['submodular'],
  xos: ['xos'],
  subadditive: ['subadditive'],
  supermodular: ['supermodular'],
};
const STARTS_AT_ZERO: ClassName[] = ['additive', 'coverage', 'xos'];

/** One reading of a formula, which serves its evaluation, its classes and its searches. Each part is made on first use. */
export class FormulaReading {
  readonly layout: Layout;
  readonly rules: Rules;
  private compiled: Program | undefined;

  constructor(
    readonly shape: Shape,
    private readonly bySite: ReadonlyMap<number, Shape[]> = new Map(),
  ) {
    this.layout = new Layout(shape);
    this.rules = new Rules(this.layout, () => this.program);
  }

  get program(): Program {
    this.compiled ??= new Program(this.layout, isPositive);
    return this.compiled;
  }

  formOf(shape = this.shape): Form {
    const facts = this.rules.of(shape);
    const start = this.rules.valueAt(shape);
    const isNormalized = start !== undefined && sign(start) === 0;
    const holds = (name: ClassName) =>
      start !== undefined &&
      (NEEDS[name]?.every((property) => facts[property]) ?? isNormalized) &&
      (isNormalized || !STARTS_AT_ZERO.includes(name)) &&
      (name !== 'subadditive' || sign(start) >= 0);
    return { classes: CLASS_NAMES.filter(holds), reason: `it is ${facts.description}` };
  }

  /** What is true of a place in the source at every step of the loops around it. */
  formAt(site: number): Form | undefined {
    // Only a part of the final shape has totals of its own, so any other gets a reading of its own.
    const forms = this.bySite
      .get(site)
      ?.slice(0, MAX_STEPS_READ + 1)
      .map((shape) => new FormulaReading(shape).formOf());
    if (!forms || forms.length > MAX_STEPS_READ) return undefined;
    return {
      ...forms[0],
      classes: forms[0].classes.filter((name) => forms.every(({ classes }) => classes.includes(name))),
    };
  }

  /** The innermost part that lacks what a class needs, though its own parts have it. */
  breakOf(name: ClassName): { part: Shape; found: Break } | undefined {
    const lacks = (facts: Facts) => NEEDS[name]?.some((property) => !facts[property]);
    if (!lacks(this.rules.of(this.shape))) return undefined;
    let [part, isNegated] = [this.shape, false];
    const factsOf = (shape: Shape, flips: boolean) => (flips ? negated(this.rules.of(shape)) : this.rules.of(shape));
    for (;;) {
      const inner =
        part.kind === 'combination' ? part.parts : childrenOf(part).map((shape) => ({ coefficient: 1, shape }));
      const next = inner.find(
        ({ coefficient, shape }) =>
          lacks(factsOf(shape, isNegated !== sign(coefficient) < 0)) && shape.kind !== 'linear',
      );
      if (!next) break;
      [part, isNegated] = [next.shape, isNegated !== sign(next.coefficient) < 0];
    }
    return { part, found: { site: this.siteOf(part), description: factsOf(part, isNegated).description } };
  }

  private siteOf(part: Shape): number | undefined {
    for (const [site, shapes] of this.bySite) if (shapes.includes(part)) return site;
    for (const [site, shapes] of this.bySite) if (shapes.some((shape) => childrenOf(shape).includes(part))) return site;
    return undefined;
  }
}

function isPositive(shape: Shape): boolean {
  const enclosure = new Enclosure(programOf([shape]));
  enclosure.setBox(enclosure.boxOf([], enclosure.program.layout.places.keys()));
  return enclosure.low > 0;
}

const MAX_STEPS_READ = 2000;
