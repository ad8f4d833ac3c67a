import { CLASS_NAMES } from '@contract-lab/solver';
import { CLASS_LABELS, implies } from '@contract-lab/solver/model';
import { Formula, rewardFunction } from '@contract-lab/solver/rewards';
import type { SoundInstance } from '../../analysis/analyse.js';
import type { Span } from '../../base/problems.js';
import { markdownText } from '../../base/words.js';

/** The innermost part of a formula around an offset that depends on the team, with the classes that its shape proves. */
export function aboutFormulaPart({ context, meaning }: SoundInstance, offset: number): [Span, string[]] | undefined {
  const f = rewardFunction(meaning.instance);
  if (!(f instanceof Formula)) return undefined;
  const { sites } = context.residuals;
  const width = (site: number) => sites[site].end - sites[site].offset;
  // An operation is recorded after its operands, so of two sites with one span the later is the whole.
  const around = [...sites.keys()]
    .filter((site) => sites[site].offset <= offset && offset < sites[site].end)
    .sort((a, b) => width(a) - width(b) || b - a);
  for (const site of around) {
    const form = f.reading.formAt(site);
    if (!form) continue;
    const proved = CLASS_NAMES.filter((name) => implies(form, name)).map((name) => CLASS_LABELS[name]);
    const verdict = proved.length > 0 ? `By its shape: **${proved.join(', ')}**.` : 'Its shape proves no class.';
    return [sites[site], [`${markdownText(form.reason.replace(/^it is/, 'This part is'))}.`, verdict]];
  }
  return undefined;
}
