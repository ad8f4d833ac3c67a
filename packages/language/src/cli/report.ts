import { basename } from 'node:path';
import { hasTeam } from '@contract-lab/solver';
import { payeesOf, rulesOf, textsOf } from '@contract-lab/solver/model';
import { attributeByAgent, attributesOf } from '../analysis/attributes.js';
import { variantOf } from '../analysis/family.js';
import { provenanceOf } from '../analysis/provenance.js';
import { listed, nameText, printable } from '../base/words.js';
import type { Chapter } from '../export/page.js';
import type { Variant } from '../presentation/explanation.js';
import { unitOf } from '../presentation/results.js';
import { type AnswerOptions, answer, jsonOf } from './answer.js';
import { standardStream } from './outputs.js';
import { type Session, type Target, UsageError } from './session.js';
import type { SourceFile } from './sources.js';

export async function reportCommand(
  session: Session,
  options: AnswerOptions & { out?: string; currency?: string; groupBy?: string },
): Promise<void> {
  const { out, json, currency, groupBy } = options;
  if (json && out === undefined) throw new UsageError('with --json, the report needs a file. Add --out report.html.');
  if (out !== undefined) session.outputs.plan('--out', out, '.html');
  const [chapters, files, families] = [[] as Chapter[], new Set<SourceFile>(), new Map<object, Variant[]>()];
  await session.forEachTarget(async (target) => {
    const groups = groupBy === undefined ? undefined : groupsOf(target, groupBy);
    const answered = await answer(session, target, { ...options, algorithm: 'exact', explains: true });
    if (!answered) return undefined;
    const { solution, explanation, offers, worse, shown } = answered;
    const { instance } = target.meaning;
    return () => {
      const variants = families.get(target.relatives) ?? [];
      families.set(target.relatives, variants);
      variants.push(variantOf(target, solution));
      files.add(target.file);
      if (json) session.emitFor(target, jsonOf(answered), () => '');
      chapters.push({
        instance: target.name,
        ...(hasTeam(solution) ? { solution } : { noSolution: solution }),
        ...provenanceOf(target.context),
        ...{
          explanation,
          offers,
          worse,
          shown,
          variants,
          currency,
          groups,
          agentCount: payeesOf(instance).length,
          unit: unitOf(instance),
          rules: textsOf(rulesOf(instance)),
        },
      });
    };
  });
  const [first] = files;
  if (!first) return;
  const { reportPage } = await import('../export/page.js');
  const page = reportPage(
    chapters,
    [...files].map(({ name, text }) => ({ name: basename(name), text: text.getText() })),
  );
  if (out === undefined) process.stdout.write(page);
  else if ((await session.write(first, page, out)) && !json && standardStream(out) !== process.stdout)
    session.terminal.print(printable(`Wrote ${out}`));
}

function groupsOf(target: Target, attribute: string): Chapter['groups'] {
  const of = attributeByAgent(target, attribute);
  if ([...of.values()].some(Boolean)) return { title: attribute, of };
  const known = [...new Set(attributesOf(target))];
  const advice = known.length > 0 ? `Choose from ${listed(known, 12)}.` : 'Its agents have no attributes.';
  throw new UsageError(`no agent of ${nameText(target.name)} has the attribute ${nameText(attribute)}. ${advice}`);
}
