import { both, decimal } from '../base/numbers.js';
import { count } from '../base/words.js';
import type { SearchPlan } from '../elaboration/searches.js';
import type { Finding, SearchProgress } from '../runs/search/finding.js';
import { writeName } from '../syntax/names.js';

/** A ratio is read to more digits than money is. It is rounded towards what the witness is sure to reach. */
function reached(value: number, kind: Finding['kind']): string {
  const scale = 10 ** (4 - Math.floor(Math.log10(Math.abs(value) || 1)));
  return String(Number(((kind === 'minimize' ? Math.ceil : Math.floor)(value * scale) / scale).toPrecision(10)));
}

const exactOr = ({ value, valueExact, kind }: Finding) =>
  valueExact && valueExact.length <= 5 ? both(value as number, valueExact) : reached(value as number, kind);

/** `at least 1.445`. */
export function findingText(finding: Finding): string {
  const { status, kind, value, valueExact, tried } = finding;
  switch (status) {
    case 'found':
      return `${kind === 'minimize' ? 'at most' : 'at least'} ${exactOr(finding)}`;
    case 'optimal':
      return `✓ the ${kind === 'minimize' ? 'minimum' : 'maximum'} is ${both(value as number, valueExact)}`;
    case 'counterexample':
      return `✗ counterexample${value ? `, by ${decimal(value)}` : ''}`;
    case 'holds':
      return `✓ holds at every point${finding.skipped > 0 ? ' that has a value' : ''}`;
    default:
      return kind === 'expect' && finding.skipped < tried
        ? 'no counterexample found, which is no proof'
        : 'no point with a value was found';
  }
}

export const effortText = ({ tried, skipped, interrupted }: Finding): string =>
  `${interrupted ? 'stopped after ' : ''}${count(tried, 'point')}${skipped > 0 ? `, ${skipped.toLocaleString('en-US')} skipped` : ''}`;

export function searchProgressText(kind: string, progress?: SearchProgress): string {
  if (!progress) return 'Searching…';
  const { score, tried } = progress;
  const best =
    score === undefined ? '' : ` ${reached(kind === 'minimize' ? -score : score, kind as Finding['kind'])} so far ·`;
  return `Searching…${best} ${count(tried, 'point')}`;
}

/** A param's witness as a model writes it. A list of lists closes a bracket wherever an outer index moves on. */
export function witnessText(witness: string | string[], keys: string[] = []): string {
  if (typeof witness === 'string') return witness;
  const depthAt = (k: number) =>
    keys[k]
      .split(',')
      .reverse()
      .concat('')
      .findIndex((index) => index !== '1');
  const entries = witness.map(
    (value, k) => `${k > 0 ? `${']'.repeat(depthAt(k))}, ` : ''}${'['.repeat(depthAt(k))}${value}`,
  );
  return entries.join('') + ']'.repeat(keys.at(-1)?.split(',').length ?? 0);
}

/** A variant of each instance that the search reads, at the witness. `hasParam` says which params an instance has. */
export function witnessLines(
  { node, instances, varied }: SearchPlan,
  { params }: Finding,
  hasParam: (instance: string, param: string) => boolean,
): string[] {
  const taken = new Set(node.$container.instances.map(({ name }) => name));
  const ordered = node.$container.instances.filter((instance) => instances.includes(instance));
  return ordered.flatMap(({ name: parent }) => {
    const stem = ordered.length > 1 ? `${node.name}${parent}` : `${node.name}Witness`;
    let name = stem;
    for (let k = 2; taken.has(name); k++) name = `${stem}${k}`;
    taken.add(name);
    const lines = varied
      .filter((each) => hasParam(parent, each.node.name))
      .map(({ node: { name: param }, keys }) => `  param ${writeName(param)} = ${witnessText(params[param], keys)}`);
    return ['', `instance ${writeName(name)} extends ${writeName(parent)} {`, ...lines, '}'];
  });
}
