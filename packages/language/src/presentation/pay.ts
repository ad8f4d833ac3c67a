import type { Contract, Member } from '@contract-lab/solver';
import { rounded } from '@contract-lab/solver/numbers';
import { amountText, decimal } from '../base/numbers.js';
import { shareText, totalShareText } from '../base/shares.js';
import { clipped, count, listed } from '../base/words.js';
import type { TextTable } from './tables.js';

export const hasFixedPay = ({ team, retained = [] }: Pick<Contract, 'team' | 'retained'>): boolean =>
  retained.length > 0 || team.some(({ binds }) => binds);

/** Rounded up, since less would not keep someone whose outside option binds. */
export function fixedText({ fixed, fixedExact = null }: Pick<Member, 'fixed' | 'fixedExact'>): string {
  const size = Math.abs(fixed);
  if (size === 0) return '0';
  const digits = size < 1 || size >= 1e12 ? 3 : Math.floor(Math.log10(size)) + 3;
  const shown = rounded(size, fixedExact?.replace('-', '') ?? null, digits, fixed < 0 ? -1 : 1);
  return decimal(Math.sign(fixed) * shown);
}

export const BINDING = { incentive: 'incentive', outside: 'outside option' };
export const PAY_TITLES = ['fixed', 'from share', 'total', 'above outside'];

export const payCells = (member: Member): string[] => [
  fixedText(member),
  ...[member.payment, member.fixed + member.payment, member.surplus ?? 0].map(decimal),
];

/** `paid 1.6`, or `paid 4 = 2.4 fixed + 1.6 · the outside option binds`. */
export function paidText(member: Member): string {
  const { payment, fixed, binds, surplus = 0 } = member;
  if (!binds) return `paid ${decimal(payment)}`;
  const kept = surplus > 0 ? `, ${decimal(surplus)} above outside` : '';
  return `paid ${decimal(fixed + payment)} = ${fixedText(member)} fixed + ${decimal(payment)} · the ${BINDING[binds]} binds${kept}`;
}

/** `Retained without working: cleo, for 3 in all.` */
export function retainedText({ retained = [] }: Pick<Contract, 'retained'>): string | undefined {
  if (retained.length === 0) return undefined;
  const names = retained.map(({ agent }) => agent);
  const pay = retained.reduce((total, { fixed }) => total + fixed, 0);
  return `Retained without working: ${listed(names, 12)}, for ${decimal(pay)}${names.length > 1 ? ' in all' : ''}.`;
}

/** An amount with a sign such as €, or a code such as CHF, before it. */
export function money(amount: number, currency?: string): string {
  if (currency === undefined) return amountText(amount);
  const cents = Math.abs(amount).toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return `${amount < 0 ? '−' : ''}${currency}${/\p{L}$/u.test(currency) ? '\u00a0' : ''}${cents}`;
}

export interface PlanOptions {
  currency?: string;
  /** An attribute, and its value by agent. */
  groups?: { title: string; of: Map<string, string> };
}

const MAX_ROWS = 2000;

/** Everybody who is paid, with totals. */
export function payPlanTable(contract: Contract, { currency, groups }: PlanOptions = {}): TextTable {
  const isFixed = hasFixedPay(contract);
  const people = [
    ...contract.team.map((member) => ({
      name: member.agent,
      label: member.actions ? `${member.agent} (${listed(member.actions, Infinity)})` : member.agent,
      share: shareText(member, 'percent'),
      alpha: member.alpha,
      fixed: Number(fixedText(member)),
      payment: member.payment,
      surplus: member.surplus ?? Math.max(0, member.payment - member.cost),
      note: BINDING[member.binds ?? 'incentive'],
    })),
    ...contract.retained.map(({ agent, fixed }) => ({
      ...{
        name: agent,
        label: agent,
        share: '',
        alpha: 0,
        fixed,
        payment: 0,
        surplus: 0,
        note: 'retained, does not work',
      },
    })),
  ];
  type Person = (typeof people)[0];
  const row = (label: string, share: string, those: Person[], note = '') => {
    const total = (key: 'fixed' | 'payment' | 'surplus') => those.reduce((sum, person) => sum + person[key], 0);
    const amounts = isFixed
      ? [total('fixed'), total('payment'), total('fixed') + total('payment')]
      : [total('payment')];
    const surplus = share === '' ? '' : money(total('surplus'), currency);
    return [label, share, ...amounts.map((amount) => money(amount, currency)), surplus, ...(isFixed ? [note] : [])];
  };
  const byGroup = new Map<string, Person[]>();
  for (const person of people) {
    const group = groups?.of.get(person.name) || '(none)';
    byGroup.get(group)?.push(person) ?? byGroup.set(group, [person]);
  }
  const [rows, totals] = [[] as string[][], [] as number[]];
  const listedPeople = new Set(people.slice(0, MAX_ROWS));
  for (const [group, those] of [...byGroup].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))) {
    for (const person of those)
      if (listedPeople.has(person)) rows.push(row(person.label, person.share, [person], person.note));
    const share = `${Number((100 * those.reduce((sum, { alpha }) => sum + alpha, 0)).toPrecision(4))}%`;
    if (groups) totals.push(rows.push(row(`${groups.title} ${clipped(group)}: ${those.length}`, share, those)) - 1);
  }
  totals.push(rows.push(row(`Total: ${people.length}`, totalShareText(contract), people)) - 1);
  return {
    id: 'plan',
    title: 'The pay plan',
    header: isFixed ? ['', 'share', ...PAY_TITLES, 'set by'] : ['', 'share', 'paid', 'above cost'],
    alignments: isFixed ? 'lrrrrrl' : 'lrrr',
    rows,
    totals,
    notes: [
      ...(people.length > MAX_ROWS
        ? [`${count(people.length - MAX_ROWS, 'person', 'people')} are only in the totals. The CSV lists all.`]
        : []),
      isFixed
        ? 'Pay from a share is expected pay. "Above outside" is what a member keeps after the cost of their effort, beyond what they would have elsewhere. Shares and fixed pay are rounded up.'
        : 'Pay from a share is expected pay. Shares are rounded up.',
    ],
  };
}
