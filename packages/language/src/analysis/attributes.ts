import { actionsOf, payeesOf } from '@contract-lab/solver/model';
import { type Real, real } from '@contract-lab/solver/numbers';
import { Fault } from '../base/problems.js';
import { columnNames } from '../elaboration/tables/data-rows.js';
import type { Attribute } from '../generated/ast.js';
import type { SoundInstance } from './analyse.js';

export function attributesOf({ context }: SoundInstance): string[] {
  return context.items.flatMap((item) => {
    if (item.$type === 'AgentDeclaration')
      return [item, ...item.actions].flatMap(({ attributes }) => attributes.map(({ name }) => name));
    const sheet = item.$type === 'AgentImport' && context.links.find(({ node }) => node === item.source)?.sheet;
    const roles = sheet ? ['agent', 'cost', ...sheet.used.map((column) => sheet.header[column])] : [];
    return sheet ? columnNames(sheet).filter((name) => !roles.includes(name)) : [];
  });
}

export function attributeAt(
  { context, node }: SoundInstance,
  agent: number,
  name: string,
): { text?: string; number?: number } {
  try {
    const cell = context.agents
      .declarationOf(agent)
      .cell?.(agent, { name, $type: 'Attribute', $container: node } as unknown as Attribute);
    const text = cell?.text(true);
    const number = text ? cell?.maybeNumber() : undefined;
    return { text, number: number === undefined ? undefined : real.toNumber(number as Real) };
  } catch (error) {
    if (error instanceof Fault) return {};
    throw error;
  }
}

/** By agent. One with several actions has the values of all of them. */
export function attributeByAgent(source: SoundInstance, name: string): Map<string, string> {
  const { instance } = source.meaning;
  return new Map(
    payeesOf(instance).map((payee, k) => {
      const own = instance.owners ? actionsOf(instance.owners)[k] : [k];
      return [payee, [...new Set(own.flatMap((action) => attributeAt(source, action, name).text ?? []))].join(', ')];
    }),
  );
}
