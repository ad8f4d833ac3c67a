import type { Answer } from '@contract-lab/solver';
import { actionsOf, payeesOf } from '@contract-lab/solver/model';
import type { SoundInstance } from '../analysis/analyse.js';
import { attributeAt, attributesOf } from '../analysis/attributes.js';
import { roundedShare } from '../base/shares.js';
import { csvText, namesCell, SPREADSHEET_DIGITS } from './csv.js';

export interface Listed {
  source: SoundInstance;
  answer: Answer;
}

const FIXED_COLUMNS = ['fixed', 'total', 'surplus', 'binds'];
const COLUMNS = ['instance', 'agent', 'member', 'cost', 'marginal', 'alpha', 'alphaExact', 'payment', 'rent'];

/** A row for every agent, with their attributes. A member's rent is all their pay less their cost. */
export function agentsCsv(listed: Listed[]): string {
  const hasActions = listed.some(({ source }) => source.context.hasActions);
  const isFixed = listed.some(({ source }) => source.meaning.instance.fixedPay);
  const byKey = new Map(listed.flatMap(({ source }) => attributesOf(source)).map((name) => [name.toLowerCase(), name]));
  const attributes = [...byKey.values()];
  const rows = listed.flatMap(({ source, answer }) => {
    const { instance } = source.meaning;
    const members = new Map(answer.team.map((member) => [member.agent, member]));
    const retained = new Map(answer.retained.map(({ agent, fixed }) => [agent, fixed]));
    const columns = attributes.map((attribute) => columnOf(source, attribute));
    return payeesOf(instance).map((name, agent) => {
      const member = members.get(name);
      // Attributes belong to actions, so an agent shows those of their only action, or of the only one that they take.
      const own = instance.owners ? actionsOf(instance.owners)[agent] : [agent];
      const shown = own.length > 1 ? own.filter((action) => member?.actions?.includes(instance.agents[action])) : own;
      const pay = member
        ? [
            member.cost,
            member.marginal,
            roundedShare(member, SPREADSHEET_DIGITS) ?? member.alpha,
            member.alphaExact,
            member.payment,
            Math.max(0, member.fixed + member.payment - member.cost),
          ]
        : [instance.owners ? null : instance.costs.floats[agent], null, null, null, null, null];
      const fixed = member?.fixed ?? retained.get(name) ?? null;
      const terms = [
        fixed,
        member ? member.fixed + member.payment : fixed,
        member?.surplus ?? null,
        member?.binds ?? null,
      ];
      return [
        source.name,
        name,
        member ? 'yes' : 'no',
        ...pay,
        ...(hasActions ? [namesCell(member?.actions ?? [])] : []),
        ...(isFixed ? terms : []),
        ...columns.map((column) => (shown.length === 1 ? column[shown[0]] : null)),
      ];
    });
  });
  const taken = new Set([...COLUMNS, 'actions', ...(isFixed ? FIXED_COLUMNS : [])].map((name) => name.toLowerCase()));
  const titles = attributes.map((name) => (taken.has(name.toLowerCase()) ? `${name} (attribute)` : name));
  return csvText([
    [...COLUMNS, ...(hasActions ? ['actions'] : []), ...(isFixed ? FIXED_COLUMNS : []), ...titles],
    ...rows,
  ]);
}

/** An attribute of each action. A column of codes stays text, since a number would lose their digits. */
function columnOf(source: SoundInstance, name: string): (string | number | null)[] {
  const cells = source.meaning.instance.agents.map((_, agent) => attributeAt(source, agent, name));
  const texts = new Set(cells.map(({ text }) => text ?? ''));
  // Such as a long ID, or the sections 1.1 and 1.10.
  const isCode = (text: string) => /^\d{16,}$/.test(text) || (/^\d+\.\d+$/.test(text) && texts.has(`${text}0`));
  const holdsCodes = /(^|[\s_])(id|code)$/i.test(name) || [...texts].some(isCode);
  return cells.map(({ text = null, number }) => (holdsCodes ? text : (number ?? text)));
}
