import type { Break } from '../formula/reading.js';
import { CLASS_LABELS, CLASS_NAMES, type ClassName, IMPLICATIONS } from '../model/classes.js';
import type { Instance, Scenarios } from '../model/instance.js';
import { knowing } from '../model/scenarios.js';
import { isExact, type Real, toNumber } from '../numbers/real.js';
import { fullText } from '../numbers/text.js';
import { rewardFunction } from '../rewards/index.js';
import type { Flaw, Proof } from './outcome.js';
import { confirm, type Witness } from './witness.js';

export interface Verdict {
  verdict: 'holds' | 'fails' | 'undecided';
  /** A clause that can follow "because". */
  reason: string;
  /** The counterexample when it fails, otherwise null. */
  witness: Witness | null;
  /** It holds for values that are floating point, so differences below rounding noise counted as ties. */
  approximate?: true;
  /** For a formula that no rule puts in the class: the part at which the proof by shape breaks. */
  breaksAt?: Break;
  /** For a table or formula that is XOS: clauses whose maximum is f. */
  clauses?: (Quantity & { agent: string })[][];
  /** For a table or formula that is coverage: its elements, each with the agents who cover it. */
  elements?: (Quantity & { coveredBy: string[] })[];
}

export interface Quantity {
  weight: number;
  /** Null when the weight is not rational. */
  weightExact: string | null;
}

export type Classes = Record<ClassName, Verdict>;

/** The verdicts so far, closed under the implications between classes. */
export class Verdicts {
  readonly decided: Partial<Classes> = {};
  /** Why a class is still open. */
  readonly obstacles: Partial<Record<ClassName, string>> = {};

  /** Starts from what the reward's form says. */
  constructor(private readonly instance: Instance) {
    const form = rewardFunction(instance).form();
    if (form) for (const name of form.classes) this.hold(name, form.reason, false);
  }

  holds(name: ClassName): boolean {
    return this.decided[name]?.verdict === 'holds';
  }

  hold(name: ClassName, reason: string, isApproximate: boolean): void {
    const caveat = isApproximate ? ', up to rounding' : '';
    this.settle(name, {
      verdict: 'holds',
      reason: reason + caveat,
      witness: null,
      ...(isApproximate && { approximate: true }),
    });
  }

  refute(name: ClassName, flaw: Flaw): void {
    const confirmed = confirm(this.instance, flaw);
    if (!confirmed)
      this.obstacles[name] = 'its values are not exact, and the only counterexample found is within rounding';
    else this.settle(name, { verdict: 'fails', reason: confirmed.sentence, witness: confirmed.witness });
  }

  attach(name: ClassName, proof: Proof | undefined): void {
    const verdict = this.decided[name];
    if (!verdict || !proof) return;
    const { agents } = this.instance;
    const quantity = (weight: Real) => ({
      weight: toNumber(weight),
      weightExact: isExact(weight) ? fullText(weight) : null,
    });
    this.decided[name] = {
      ...verdict,
      ...('clauses' in proof
        ? {
            clauses: proof.clauses.map((clause) =>
              clause.map(([agent, weight]) => ({ agent: agents[agent], ...quantity(weight) })),
            ),
          }
        : {
            elements: proof.elements.map(({ team, weight }) => ({
              coveredBy: team.map((agent) => agents[agent]),
              ...quantity(weight),
            })),
          }),
    };
  }

  all(fallback: string): Classes {
    const open = (name: ClassName): Verdict => ({
      verdict: 'undecided',
      reason: this.obstacles[name] ?? fallback,
      witness: null,
    });
    return Object.fromEntries(CLASS_NAMES.map((name) => [name, this.decided[name] ?? open(name)])) as Classes;
  }

  private settle(name: ClassName, verdict: Verdict): void {
    if (this.decided[name]) return;
    this.decided[name] = verdict;
    for (const { from, to } of IMPLICATIONS) {
      const unproved = from.filter((premise) => !this.holds(premise));
      const conclusion = this.decided[to];
      if (unproved.length === 0) {
        const isApproximate = from.some((premise) => this.decided[premise]?.approximate);
        this.hold(to, `it is ${sentenceList(from.map((premise) => CLASS_LABELS[premise]))}`, isApproximate);
      } else if (conclusion?.verdict === 'fails' && from.length === 1) {
        // The same counterexample serves the narrower class.
        const isDirect = DIRECT[from[0]]?.includes(conclusion.witness?.kind as string);
        const cause = conclusion.reason.startsWith('it is not ')
          ? conclusion.reason
          : `it is not ${CLASS_LABELS[to]}, since ${conclusion.reason}`;
        this.settle(from[0], {
          ...conclusion,
          reason: isDirect ? conclusion.reason.replace(/^it is not .*?, since /, '') : cause,
        });
      }
    }
  }
}

/** Counterexamples that speak for themselves against a class. */
const DIRECT: Partial<Record<ClassName, string[]>> = {
  additive: ['rising-marginal', 'falling-marginal', 'pair', 'not-normalized'],
};

const sentenceList = (words: string[]) =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words[0];

/** What is known without evaluating f at all. */
export const classesByForm = (instance: Instance): Partial<Classes> =>
  instance.scenarios
    ? classesAcross(
        instance.scenarios,
        instance.scenarios.list.map((each) => classesByForm(knowing(instance, each))),
      )
    : new Verdicts(instance).decided;

/** A class holds if it does in every scenario. `found` follows them, and may end early. */
export function classesAcross({ list }: Scenarios, found: Partial<Classes>[]): Partial<Classes> {
  const verdicts = CLASS_NAMES.flatMap((name): [ClassName, Verdict][] => {
    const each = list.map((_, k) => found[k]?.[name]);
    const at = ['fails', 'undecided']
      .map((kind) => each.findIndex((verdict) => verdict?.verdict === kind))
      .find((place) => place >= 0);
    if (at !== undefined)
      return [[name, { ...(each[at] as Verdict), reason: `in the scenario ${list[at].name}, ${each[at]?.reason}` }]];
    if (each.includes(undefined)) return [];
    const isAlike = each.every((verdict) => verdict?.reason === each[0]?.reason);
    const approximate = each.some((verdict) => verdict?.approximate);
    const reason = (isAlike && each[0]?.reason) || 'it is in every scenario';
    return [[name, { verdict: 'holds', reason, witness: null, ...(approximate && { approximate }) }]];
  });
  return Object.fromEntries(verdicts);
}
