import {
  amountText,
  BINDING,
  fixedText,
  formOf,
  hasFixedPay,
  intervalText,
  listed,
  neededText,
  type Report,
  type ShareForm,
  separated,
  shareText,
} from '@contract-lab/language/presentation';
import { button, h, redraw, send, table } from './dom.js';

const PAGE = 12;

interface Row {
  agent: string;
  cost: number;
  marginal?: number;
  alpha?: number;
  alphaExact?: string | null;
  alphaNeeded?: number;
  alphaNeededExact?: string | null;
  step?: number;
  payment?: number;
  actions?: string[];
  fixed?: number;
  fixedExact?: string | null;
  total?: number;
  surplus?: number;
  setBy?: string;
  binds?: keyof typeof BINDING;
}

const COLUMNS = { agent: 'Agent', cost: 'Cost', marginal: 'Marginal', alpha: 'Share α', payment: 'Paid' };
const PAY_COLUMNS = { ...COLUMNS, payment: 'From share', fixed: 'Fixed', total: 'Total', surplus: 'Above outside' };
type Column = keyof typeof PAY_COLUMNS;
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Draws one page at a time, so its speed does not depend on the number of agents. It keeps its state across reports. */
export class AgentTable {
  private readonly body = h('div');
  private readonly filter = h('input', {
    id: 'filter',
    type: 'search',
    placeholder: 'Filter by name',
    ariaLabel: 'Filter agents by name',
    oninput: () => this.arrange(),
  });
  private rows: Row[] = [];
  private visible: Row[] = [];
  private order: { column: Column; isDescending: boolean } | undefined;
  private page = 0;
  private isFixed = false;
  private form: ShareForm = 'shortest';

  show({ solution, outsiders }: Report): { filter?: HTMLElement; body: HTMLElement } {
    const retainers = new Map(solution?.retained.map(({ agent, fixed }) => [agent, { fixed, total: fixed }]));
    this.rows = [
      ...(solution?.team ?? []).map((member) => ({ ...member, total: member.fixed + member.payment })),
      ...outsiders.agents.map((agent, k) => ({ agent, cost: outsiders.costs[k], ...retainers.get(agent) })),
    ];
    this.isFixed = solution !== undefined && hasFixedPay(solution);
    this.form = formOf(solution?.team ?? []);
    const isLong = this.rows.length > PAGE;
    if (!isLong) this.filter.value = '';
    this.arrange(this.page);
    return { filter: isLong ? this.filter : undefined, body: this.body };
  }

  private arrange(page = 0): void {
    const wanted = this.filter.value.toLowerCase();
    this.visible = this.rows.filter(({ agent }) => !wanted || agent.toLowerCase().includes(wanted));
    if (this.order) {
      const { column, isDescending } = this.order;
      const compare = (a: Row, b: Row) =>
        column === 'agent' ? byName(a.agent, b.agent) : (a[column] as number) - (b[column] as number);
      // Agents outside the team have no share, and stay last either way.
      const isBlank = (row: Row) => Number(row[column] === undefined);
      this.visible.sort((a, b) => isBlank(a) - isBlank(b) || (isDescending ? compare(b, a) : compare(a, b)) || 0);
    }
    this.turnTo(page);
  }

  private turnTo(page: number): void {
    const { visible, order } = this;
    const pages = Math.ceil(visible.length / PAGE);
    this.page = Math.max(0, Math.min(page, pages - 1));
    const names: Partial<Record<Column, string>> = this.isFixed ? PAY_COLUMNS : COLUMNS;
    const columns = Object.keys(names) as Column[];
    const header = columns.map((column) =>
      button(
        `sort-${column}`,
        names[column] as string,
        () => {
          this.order = { column, isDescending: order?.column === column ? !order.isDescending : column !== 'agent' };
          this.arrange();
        },
        'sort',
      ),
    );
    const first = this.page * PAGE;
    const shown = visible.slice(first, first + PAGE);
    const hasActions = this.rows[0]?.actions !== undefined;
    const isRaised = this.rows.some(({ alpha = 0, alphaNeeded = 0 }) => alpha > alphaNeeded);
    const isSet = this.rows.some(({ setBy }) => setBy !== undefined);
    const titles = [
      ...header,
      ...(this.isFixed ? ['Set by'] : []),
      ...(isRaised ? ['Would need'] : []),
      ...(isSet ? ['Needs most in'] : []),
      ...(hasActions ? ['Holds for α in', 'Takes'] : []),
    ];
    const grid = table(
      titles,
      shown.map((row, k) => [
        ...cellsOf(row, k, this.form),
        ...(this.isFixed ? fixedCells(row) : []),
        ...(isRaised ? [needCell(row, this.form)] : []),
        ...(isSet ? [row.setBy ?? ''] : []),
        ...(hasActions ? actionCells(row) : []),
      ]),
      (column) => column === 0 || ['Takes', 'Set by', 'Needs most in'].some((title) => title === titles[column]),
    );
    if (order)
      header[columns.indexOf(order.column)]?.parentElement?.setAttribute(
        'aria-sort',
        order.isDescending ? 'descending' : 'ascending',
      );
    const number = (amount: number) => amount.toLocaleString('en-US');
    const turn = (id: string, label: string, to: number) =>
      Object.assign(
        button(id, label, () => this.turnTo(to)),
        { ariaDisabled: String(to < 0 || to >= pages) },
      );
    const pager = h(
      'nav',
      { ariaLabel: 'Pages of agents' },
      h(
        'span',
        { ariaLive: 'polite' },
        `${number(first + 1)}–${number(first + shown.length)} of ${number(visible.length)}`,
      ),
      turn('previous', 'Previous', this.page - 1),
      turn('next', 'Next', this.page + 1),
    );
    redraw(this.body, [
      grid,
      pages > 1 && pager,
      visible.length === 0 && h('p', { className: 'note' }, 'No agent matches.'),
    ]);
  }
}

function cellsOf(row: Row, k: number, form: ShareForm) {
  const { agent, cost, marginal, alpha, alphaExact, payment } = row;
  const link = Object.assign(
    button(`agent-${k}`, agent, () => send({ kind: 'reveal', agent }), 'link'),
    { title: 'Show in the source' },
  );
  if (alpha === undefined)
    return [
      link,
      amountText(cost),
      '',
      h('span', { className: 'note' }, row.fixed === undefined ? 'out' : 'retained'),
      '',
    ];
  return [
    link,
    amountText(cost),
    amountText(marginal as number),
    h('span', { title: alphaExact ?? '' }, shareText({ ...row, alpha }, form)),
    amountText(payment as number),
  ];
}

const fixedCells = ({ fixed, fixedExact, total, surplus, binds }: Row) => [
  fixed === undefined ? '' : separated(fixedText({ fixed, fixedExact })),
  ...[total, surplus].map((amount) => (amount === undefined ? '' : amountText(amount))),
  binds ? BINDING[binds] : '',
];

const needCell = ({ alpha = 0, alphaNeeded, alphaNeededExact = null, ...row }: Row, form: ShareForm) =>
  alphaNeeded === undefined ? '' : neededText({ ...row, alpha, alphaNeeded, alphaNeededExact }, form);

const actionCells = (row: Row) =>
  row.actions ? [intervalText(row as Parameters<typeof intervalText>[0]), listed(row.actions, 500)] : ['', ''];
