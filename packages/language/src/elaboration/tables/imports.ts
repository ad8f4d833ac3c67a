import { type Column, type ColumnBuilder, type Rows, RowsBuilder } from '@contract-lab/solver/numbers';
import { Fault, type Problem, SEVERITIES } from '../../base/problems.js';
import { clipped, nearest } from '../../base/words.js';
import type { DataFault } from '../../data/data-error.js';
import { requestKey } from '../../data/data-files.js';
import { shownPath } from '../../data/locate.js';
import type { NameColumn } from '../../data/name-column.js';
import type { Sheet } from '../../data/sheet.js';
import { cellAt } from '../../data/table.js';
import { type DataPath, isAgentImport } from '../../generated/ast.js';
import { keywordSpan, quote, shownName } from '../../syntax/names.js';
import type { Namespace } from '../scope/namespace.js';
import type { Scope } from '../scope/scope.js';
import { requestOf } from './data-requests.js';
import { optionDoubts, optionFault, optionFix, writeOptions } from './file-options.js';

function qualified(agents: NameColumn, actions: NameColumn): NameColumn {
  const known = new Map<string, number>();
  const codes = actions.codes.map((code, row) => {
    const name = `${agents.distinct[agents.codes[row]]}[${actions.distinct[code]}]`;
    return known.get(name) ?? known.set(name, known.size).size - 1;
  });
  return { ...actions, distinct: [...known.keys()], codes };
}

/** A data file in use. Its problems show on the path that names it, and link to their rows. */
export class Import {
  readonly sheet: Sheet;
  /** Where each row declares an action: its agent. */
  readonly owners: NameColumn | undefined;
  /** The positions of the columns that expressions have read. */
  readonly attributes = new Set<number>();
  private readonly uri: string | undefined;

  constructor(
    private readonly scope: Scope,
    readonly node: DataPath,
  ) {
    const request = requestOf(node);
    const { schema } = request;
    const wrong = optionFault(node, request);
    if (wrong) throw new Fault(wrong);
    const file = scope.options.data?.get(requestKey(request));
    if (!file) throw this.fault({ code: 'unreadable-file', cause: 'data files cannot be read here.' });
    const { uri, reading } = file;
    this.uri = uri;
    const read = reading && 'sheet' in reading ? reading.sheet : undefined;
    const agentAt = schema === 'clauses' ? 1 : 0;
    // Agents who each have one row were always read without the column, so then it counts only if `columns` names it.
    const takesOne = isAgentImport(node.$container) && node.$container.takesOne;
    if (takesOne && read && !read.actions)
      throw this.fault({
        code: 'data-format',
        cause: '\'one of\' needs a column of actions. Name it, as in: columns { action: "level" }',
      });
    const isByAction =
      schema === 'costs'
        ? takesOne ||
          read?.names[0].distinct.length !== read?.lines.length ||
          request.columns?.some(([role]) => role === 'action')
        : scope.hasActions;
    let actions = isByAction ? read?.actions : undefined;
    if (
      read &&
      actions &&
      (takesOne || (schema !== 'costs' && scope.agents.find(actions.names.distinct[0]) === undefined))
    ) {
      // Levels such as low and high repeat from agent to agent, so each is named after its agent.
      const names = qualified(read.names[agentAt], actions.names);
      const isMeant = takesOne
        ? names.distinct.length > actions.names.distinct.length
        : scope.agents.find(names.distinct[0]) !== undefined;
      if (isMeant) actions = { ...actions, names };
    }
    const sheet =
      read && actions
        ? { ...read, names: read.names.with(agentAt, actions.names), used: [...read.used, actions.column] }
        : read;
    this.owners = schema === 'costs' && actions ? read?.names[0] : undefined;
    const agents =
      schema === 'weights'
        ? undefined
        : actions && read
          ? [...read.names[agentAt].distinct, ...actions.names.distinct]
          : sheet?.names[agentAt]?.distinct;
    if (uri) scope.links.push({ node, uri, sheet, agents, attributes: this.attributes });
    scope.isWaiting ||= !reading;
    if (!sheet) throw reading && 'faults' in reading ? this.fault(...reading.faults) : new Fault();
    this.sheet = sheet;
    for (const doubt of optionDoubts(node, request)) scope.doubt(doubt);
    const doubts = [...sheet.doubts, ...(sheet.actions?.doubts ?? [])];
    for (const code of new Set(doubts.map((doubt) => doubt.code)))
      scope.doubt(this.problem(...doubts.filter((doubt) => doubt.code === code)));
    if (actions && read && !this.owners) this.checkOwners(read.names[agentAt], actions.names);
    if (schema !== 'costs' && schema !== 'weights' && schema !== 'rows') scope.spend(this.sheet.lines.length, node);
  }

  /** Declares the names of the first column, which must all be new. */
  declare(namespace: Namespace): void {
    const {
      names: [{ distinct, codes }],
      lines,
    } = this.sheet;
    namespace.reserve(distinct.length, this.node);
    const isFirst = namespace.names.length === 0;
    const row = codes.findIndex((code, k) => code < k || (!isFirst && namespace.find(distinct[code]) !== undefined));
    if (row >= 0) {
      const where = codes[row] < row ? `in row ${lines[codes[row]]}` : 'outside this file';
      const start = `the ${this.owners ? 'action' : namespace.kind} ${shownName(distinct[codes[row]])} is already declared ${where}.`;
      this.fail('duplicate', row, `${start} ${this.repeatAdvice(namespace, row)}`);
    }
    namespace.addList(distinct).data = { uri: this.uri as string, lines };
  }

  copyNumbers(column: ColumnBuilder, first: number): void {
    const numbers = this.sheet.numbers as Column;
    for (let row = 0; row < numbers.floats.length; row++) column.copy(first + row, numbers, row);
  }

  /** For each row, the number of the agent or element that a column names. */
  resolve(column: number, namespace: Namespace): Int32Array {
    const { distinct, codes } = this.sheet.names[column];
    const first = namespace.startOf(distinct);
    if (first !== undefined) return codes.map((code) => first + code);
    const numbers = distinct.map((name, code) => {
      const number = namespace.find(name);
      if (number !== undefined) return number;
      if (namespace.isIncomplete) throw new Fault();
      const meant = nearest(name, namespace.names);
      const advice = meant
        ? `Did you mean ${shownName(meant)}?`
        : namespace.kind === 'agent'
          ? (this.scope.actionAdvice(name) ?? 'Declare it with a cost.')
          : 'Add it to the weights file.';
      return this.fail(
        'unknown-name',
        codes.indexOf(code),
        `there is no ${namespace.noun} ${shownName(name)}. ${advice}`,
      );
    });
    return codes.map((code) => numbers[code]);
  }

  /** The numbers as a sparse matrix, given each row's place in it. */
  matrix(rows: Int32Array, columns: Int32Array, height: number, width: number): Rows {
    const { numbers, names, lines } = this.sheet;
    const builder = new RowsBuilder();
    for (let k = 0; k < rows.length; k++) {
      if (numbers) builder.addFrom(rows[k], columns[k], numbers, k);
      else builder.add(rows[k], columns[k], 1);
    }
    return builder.build(height, width, (row, first) => {
      const key = names.map(({ distinct, codes }) => shownName(distinct[codes[row]])).join(' with ');
      this.fail('duplicate', row, `${key} is already in row ${lines[first]}. Keep one of the two.`);
    });
  }

  private repeatAdvice({ kind }: Namespace, row: number): string {
    if (this.owners) return 'Give each action a name of its own, even if their agents differ.';
    const { header, used, cells, names } = this.sheet;
    const first = names[0].codes[row];
    const differs = (column: number) =>
      cells &&
      !used.includes(column) &&
      /^\p{L}/u.test(cellAt(cells.table, row, column)) &&
      cellAt(cells.table, row, column) !== cellAt(cells.table, first, column);
    const title = kind === 'agent' && first < row && header.find((_, column) => differs(column));
    return `Remove one, or rename it.${title ? ` If each row is an action, add: columns { action: ${quote(title)} }` : ''}`;
  }

  /** A reward's file is read by action, so an agent beside one could be wrong unnoticed. */
  private checkOwners(agents: NameColumn, actions: NameColumn): void {
    const namespace = this.scope.agents;
    const owners = actions.distinct.map((name) => {
      const action = namespace.find(name);
      const declared = action === undefined ? undefined : namespace.declarationOf(action);
      return declared && (declared.owners?.[Number(action) - declared.first] ?? name);
    });
    const row = actions.codes.findIndex(
      (code, k) => owners[code] !== undefined && owners[code] !== agents.distinct[agents.codes[k]],
    );
    if (row < 0) return;
    const [action, owner, named] = [
      actions.distinct[actions.codes[row]],
      owners[actions.codes[row]] as string,
      agents.distinct[agents.codes[row]],
    ].map(shownName);
    this.fail('unknown-name', row, `the action ${action} belongs to ${owner}, not to ${named}.`);
  }

  private fail(code: DataFault['code'], row: number, cause: string): never {
    throw this.fault({ code, line: this.sheet.lines[row], cause });
  }

  /** A file that is named twice gets one error. */
  private fault(...faults: DataFault[]): Fault {
    const { brokenFiles } = this.scope;
    const key = JSON.stringify([this.node.path, requestOf(this.node).sheet, faults[0].suggestions]);
    if (brokenFiles.has(key)) return new Fault();
    brokenFiles.add(key);
    return new Fault(this.problem(...faults));
  }

  problem(...faults: DataFault[]): Problem {
    const [{ code, line, cause, suggestions = [] }] = faults;
    const { uri } = this;
    const others = SEVERITIES[code] === 'error' ? ' More rows have errors.' : ' There are more like this.';
    const isAdvised = code === 'data-format' && line !== undefined && suggestions.length > 0;
    const more =
      faults.length > 1 ? others : isAdvised ? ` To read it as it is, add: ${writeOptions(suggestions[0])}` : '';
    return {
      code,
      span: keywordSpan(this.node),
      fixes: () => suggestions.map((suggestion) => optionFix(this.node, suggestion)),
      message: `${clipped(this.node.path)}${line ? `, row ${line}` : ''}: ${cause}${more}`,
      related: faults.flatMap(({ line, cause }) =>
        uri && line ? { uri, file: shownPath(uri), line, message: `Row ${line}: ${cause}` } : [],
      ),
    };
  }
}
