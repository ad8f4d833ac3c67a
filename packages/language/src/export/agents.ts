import type { Answer } from '@contract-lab/solver';
import { actionsOf, payeesOf } from '@contract-lab/solver/model';
import { type Real, real } from '@contract-lab/solver/numbers';
import type { SoundInstance } from '../analysis/analyse.js';
import { Fault } from '../base/problems.js';
import { roundedShare } from '../base/shares.js';
import { columnNames } from '../elaboration/tables/data-rows.js';
import type { Attribute } from '../generated/ast.js';
import { csvText, SPREADSHEET_DIGITS } from './tables.js';

export interface Listed {
  source: SoundInstance;
  answer: Answer;
}

const COLUMNS = ['instance', 'agent', 'member', 'cost', 'marginal', 'alpha', 'alphaExact', 'payment', 'rent'];

/** A row for every agent, with their attributes. A member's rent is their payment less their cost. */
export function agentsCsv(listed: Listed[]): string {
  const hasActions = listed.some(({ source }) => source.context.hasActions);
  const byKey = new Map(listed.flatMap(({ source }) => attributesOf(source)).map((name) => [name.toLowerCase(), name]));
  const attributes = [...byKey.values()];
  const rows = listed.flatMap(({ source, answer }) => {
    const { instance } = source.meaning;
    const members = new Map(answer.team.map((member) => [member.agent, member]));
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
            Math.max(0, member.payment - member.cost),
          ]
        : [instance.owners ? null : instance.costs.floats[agent], null, null, null, null, null];
      return [
        source.name,
        name,
        member ? 'yes' : 'no',
        ...pay,
        ...(hasActions ? [member?.actions?.join('; ') ?? null] : []),
        ...attributes.map((attribute) => (shown.length === 1 ? attributeAt(source, shown[0], attribute) : null)),
      ];
    });
  });
  const taken = new Set([...COLUMNS, 'actions'].map((name) => name.toLowerCase()));
  const titles = attributes.map((name) => (taken.has(name.toLowerCase()) ? `${name} (attribute)` : name));
  return csvText([[...COLUMNS, ...(hasActions ? ['actions'] : []), ...titles], ...rows]);
}

function attributesOf({ context }: SoundInstance): string[] {
  return context.items.flatMap((item) => {
    if (item.$type === 'AgentDeclaration')
      return [item, ...item.actions].flatMap(({ attributes }) => attributes.map(({ name }) => name));
    const sheet = item.$type === 'AgentImport' && context.links.find(({ node }) => node === item.source)?.sheet;
    const roles = sheet ? ['agent', 'cost', ...sheet.used.map((column) => sheet.header[column])] : [];
    return sheet ? columnNames(sheet).filter((name) => !roles.includes(name)) : [];
  });
}

function attributeAt({ context, node }: SoundInstance, agent: number, name: string): string | number | null {
  try {
    const cell = context.agents
      .declarationOf(agent)
      .cell?.(agent, { name, $type: 'Attribute', $container: node } as unknown as Attribute);
    const text = cell?.text(true) ?? null;
    const number = text ? cell?.maybeNumber() : undefined;
    return number === undefined ? text : real.toNumber(number as Real);
  } catch (error) {
    if (error instanceof Fault) return null;
    throw error;
  }
}
