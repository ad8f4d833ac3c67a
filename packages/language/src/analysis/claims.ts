import type { Classes, ClassName, Verdict } from '@contract-lab/solver';
import { CLASS_LABELS, isPossible, setText } from '@contract-lab/solver/model';
import { classesByForm } from '@contract-lab/solver/questions';
import { rewardFunction, Xos } from '@contract-lab/solver/rewards';
import type { AstNode } from 'langium';
import { tightestClass } from '../base/class-order.js';
import { brief } from '../base/numbers.js';
import { type Fix, type Problem, type Related, spanOf } from '../base/problems.js';
import type { Claim } from '../elaboration/claims.js';
import { insertAfter, writeSet } from '../elaboration/fixes.js';
import type { Meaning } from '../elaboration/instance.js';
import { keywordSpan } from '../syntax/names.js';
import type { SoundInstance } from './analyse.js';

const MAX_RELATED = 10;
const ASSUMED = ['normalized', 'monotone'] as const;

/** The classes that the diagnostics depend on and that the reward's form leaves open. */
export function classesToCheck({ instance, claims }: Meaning): ClassName[] {
  const known = classesByForm(instance);
  return [...new Set([...ASSUMED, ...claims.map(({ name }) => name)])].filter((name) => !known[name]);
}

/** The diagnostics that follow from the verdicts so far. */
export function checkClaims(source: SoundInstance, classes: Partial<Classes>): Problem[] {
  const { claims, rewardNode } = source.meaning;
  const problems = claims.flatMap((claim) => checkClaim(source, claim, classes) ?? []);
  for (const name of ASSUMED) {
    const verdict = classes[name];
    // A claim about the class has either its own error, or shows that the user knows.
    if (verdict?.verdict !== 'fails' || claims.some((claim) => claim.name === name)) continue;
    if (restsOnImpossibleTeam(source, verdict)) continue;
    problems.push({
      code: `not-${name}`,
      span: keywordSpan(rewardNode.body),
      message: `Not ${name}: ${verdict.reason}. It is solved as written. Only the approximation algorithms lose their guarantees.`,
      related: involved(source, verdict),
    });
  }
  return problems.map((problem) => source.context.claim(problem));
}

const restsOnImpossibleTeam = ({ context, meaning }: SoundInstance, { witness }: Verdict) =>
  witness?.sets.some(
    ({ team }) =>
      !isPossible(
        meaning.instance.owners,
        team.map((name) => context.agents.find(name) as number),
      ),
  );

function checkClaim(source: SoundInstance, claim: Claim, classes: Partial<Classes>): Problem | undefined {
  const { node, name } = claim;
  const verdict = classes[name];
  if (!verdict || verdict.verdict === (node.negated ? 'fails' : 'holds')) return undefined;
  const [span, label] = [spanOf(node), CLASS_LABELS[name]];
  if (verdict.verdict === 'undecided') {
    return {
      code: 'undecided-claim',
      span,
      message: `Could not decide whether the reward is ${label}: ${verdict.reason}.${brokenText(verdict)}`,
      related: involved(source, verdict),
    };
  }
  return {
    code: 'false-claim',
    span,
    message: node.negated ? `The reward is ${label}, because ${verdict.reason}.` : `Not ${label}: ${verdict.reason}`,
    related: involved(source, verdict),
    fixes: () => claimFixes(source, claim, classes),
  };
}

const brokenText = ({ breaksAt }: Verdict) =>
  breaksAt ? ` The proof by shape breaks at ${breaksAt.description}.` : '';

/** The rows, clauses or `covers` lines behind a witness, or the part of a formula at which the proof breaks. */
function involved({ context, meaning }: SoundInstance, { witness, breaksAt }: Verdict): Related[] {
  if (breaksAt?.site !== undefined)
    return [
      {
        span: context.residuals.sites[breaksAt.site],
        message: witness ? 'This part may be the cause' : `The proof by shape breaks here, at ${breaksAt.description}`,
      },
    ];
  const { origins, agents } = context;
  const f = rewardFunction(meaning.instance);
  const numbersOf = (names: string[]) => names.map((name) => agents.find(name) as number);
  const notes: [AstNode | undefined, string][] = (witness?.sets.slice(0, MAX_RELATED) ?? []).map(
    ({ team, value, valueExact }) => {
      const statement = `f(${setText(team)}) = ${valueExact ?? brief(value, null)}`;
      if (!(f instanceof Xos)) return [origins.rowOf?.(numbersOf(team)), statement];
      return [
        team.length > 0 ? origins.clauses[f.supportingClause(numbersOf(team))] : undefined,
        `This clause gives ${statement}`,
      ];
    },
  );
  for (const name of witness?.agents ?? [])
    notes.push([origins.covers.get(agents.find(name) as number), `What ${name} covers`]);
  return notes.flatMap(([node, message]) => (node ? { span: spanOf(node), message } : []));
}

function claimFixes({ context, meaning }: SoundInstance, { node, name }: Claim, classes: Partial<Classes>): Fix[] {
  const rewrite = (text: string): Fix => ({ title: `Change to ${text}`, edits: [{ ...spanOf(node), text }] });
  const tightest = tightestClass(classes);
  const isNew = tightest && !meaning.claims.some((claim) => claim.name === tightest && !claim.node.negated);
  const texts = [...(isNew ? [`claim ${tightest}`] : []), node.negated ? `claim ${name}` : `claim not ${name}`];
  const fixes = [...new Set(texts)].map(rewrite);

  const witness = classes[name]?.witness;
  const team =
    witness?.kind === 'pair'
      ? witness.sets[2].team
      : witness?.sets.reduce((a, b) => (b.team.length > a.team.length ? b : a)).team;
  if (team?.length) {
    let label = 'witness';
    for (let k = 2; context.definitions.byName.has(label); k++) label = `witness${k}`;
    fixes.push({
      title: 'Add the witness as a team',
      edits: [insertAfter(node, [`team ${label} = ${writeSet(team)}`])],
    });
  }
  return fixes;
}
