import type { AstNode } from 'langium';
import { lastAtMost } from '../../base/bisect.js';
import { LIMITS } from '../../base/limits.js';
import { Fault, fail, spanOf } from '../../base/problems.js';
import { clipped, count, nearest } from '../../base/words.js';
import type { Attribute, Reference } from '../../generated/ast.js';
import { isActionDeclaration } from '../../generated/ast.js';
import { shownName, writeReference } from '../../syntax/names.js';
import { declareFix, removeFix, replaceFix } from '../fixes.js';
import type { Reporter } from '../reporter.js';
import type { Cell } from './cell.js';
import type { Definitions } from './definitions.js';

/** The names that one declaration made: numbers `first` up to `first + count`. */
export interface Declared {
  node: AstNode;
  /** The part of `node` that names them. */
  name: AstNode;
  first: number;
  count: number;
  isFamily: boolean;
  /** For names from a data file: its URI, and the line of each. */
  data?: { uri: string; lines: Int32Array };
  /** Where it declares actions, the name of each one's agent. */
  owners?: string[];
  /** Reads an attribute of one of its agents. Absent if the declaration failed. */
  cell?(agent: number, use: Attribute): Cell;
}

type Named = AstNode & { name: string; indices: unknown[] };

/** A data file's names outlast many edits, so their index is built once, and only if a name is looked up. */
const indexes = new WeakMap<readonly string[], Map<string, number>>();

function positionsIn(names: readonly string[]): Map<string, number> {
  const index = indexes.get(names) ?? new Map<string, number>();
  if (index.size > 0) return index;
  for (let position = 0; position < names.length; position++) index.set(names[position], position);
  indexes.set(names, index);
  return index;
}

/** What a namespace asks of its scope, to say what else an unknown name stands for. */
interface Surroundings extends Reporter {
  agents: Namespace;
  owners: Namespace;
  hasActions: boolean;
  definitions: Definitions;
  actionAdvice(name: string): string | undefined;
}

/** The agents or the elements of an instance, numbered in declaration order. */
export class Namespace {
  names: string[] = [];
  readonly declarations: Declared[] = [];
  private readonly numbers = new Map<string, number>();
  /** The names that came from data files, which are not in `numbers`. */
  private readonly lists: { names: readonly string[]; first: number }[] = [];
  /** Names already reported as unknown. */
  readonly reported = new Set<string>();
  /** Names and families whose declaration failed. */
  private readonly lost = new Set<string>();
  /** A data file could not be read, so any name may be missing for that reason. */
  isIncomplete = false;
  /** Declarations are still being read, so a missing name may yet come. */
  isOpen = true;

  constructor(
    private readonly scope: Surroundings,
    readonly kind: 'agent' | 'element',
  ) {}

  get noun(): string {
    return this === this.scope.agents && this.scope.hasActions ? 'action' : this.kind;
  }

  /** Runs `fill`, which calls `add` for each name. Returns undefined if that failed. */
  declare(node: AstNode, name: AstNode, isFamily: boolean, fill: () => void): Declared | undefined {
    const declared = { node, name, isFamily, first: this.names.length, count: 0 };
    this.declarations.push(declared);
    const succeeded = this.scope.attempt(() => {
      fill();
      return true;
    });
    if (succeeded) return declared;
    if ('name' in name && !(name as Reference).attribute) this.lost.add(name.name as string);
    else this.isIncomplete = true;
    return undefined;
  }

  add(name: string): void {
    const declared = this.declarations[this.declarations.length - 1];
    const earlier = this.find(name);
    if (earlier !== undefined) this.duplicate(name, declared, this.declarationOf(earlier));
    this.reserve(1, declared.name);
    this.numbers.set(name, this.names.length);
    this.names.push(name);
    declared.count++;
  }

  reserve(amount: number, at: AstNode): void {
    const [limit, code] =
      this.kind === 'agent' ? [LIMITS.agents, 'limit-agents' as const] : [LIMITS.names, 'limit-entries' as const];
    if (this.names.length + amount > limit)
      fail(code, at, `This passes the limit of ${count(limit, this.kind)} in an instance.`);
  }

  /** Adds many names that are known to be new, without looking at any. */
  addList(names: readonly string[]): Declared {
    const declared = this.declarations[this.declarations.length - 1];
    this.lists.push({ names, first: this.names.length });
    this.names = this.names.concat(names);
    declared.count += names.length;
    return declared;
  }

  /** The number of a list's first name, if this very list was added. */
  startOf(names: readonly string[]): number | undefined {
    return this.lists.find((list) => list.names === names)?.first;
  }

  find(name: string): number | undefined {
    const number = this.numbers.get(name);
    if (number !== undefined) return number;
    for (const { names, first } of this.lists) {
      const position = positionsIn(names).get(name);
      if (position !== undefined) return first + position;
    }
    return undefined;
  }

  resolve(name: string, at: Named): number {
    const number = this.find(name);
    if (this.isOpen)
      fail('cycle', at, `Which ${this.kind}s exist cannot depend on ${shownName(name)}, which is one of them.`);
    if (number !== undefined) return number;
    const isExplained = this.isIncomplete || this.reported.has(name) || this.lost.has(at.name);
    if (isExplained || this.scope.isFull('unknown-name')) throw new Fault();
    this.reported.add(name);
    return this.unknown(name, at);
  }

  declarationOf(number: number): Declared {
    return this.declarations[lastAtMost(this.declarations.length, (k) => this.declarations[k].first, number)];
  }

  private unknown(name: string, at: Named): never {
    const { kind, names } = this;
    const start = `There is no ${this.noun} ${shownName(name)}.`;
    const { agents, owners } = this.scope;
    const isAction = this === owners && agents.find(name) !== undefined;
    const aboutActions = isAction
      ? 'That is an action, and shares go to agents.'
      : this === agents && this.scope.actionAdvice(name);
    if (aboutActions) fail('unknown-name', at, `${start} ${aboutActions}`);
    if (kind === 'agent' && this.scope.definitions.byName.get(name)?.$type === 'DataDeclaration')
      fail('unknown-name', at, `${shownName(name)} is a table. Loop over its rows, as in: for r in ${shownName(name)}`);
    const family = names.filter((other) => other.startsWith(`${at.name}[`));
    if (family.length > 0) {
      fail(
        'unknown-name',
        at,
        `${start} That family runs from ${shownName(family[0])} to ${shownName(family[family.length - 1])}.`,
      );
    }
    if (kind === 'agent' && this.scope.definitions.byName.get(name)?.$type === 'TeamDeclaration')
      fail('unknown-name', at, `${shownName(name)} is a team, but one agent belongs here. List its members.`);
    const base = (other: string) => other.replace(/\[.*/s, '');
    const meant =
      at.indices.length === 0
        ? nearest(name, names)
        : nearest(at.name, new Set(names.filter((other) => other.endsWith(']')).map(base)));
    const declaration = `${kind} ${writeReference(name)}${kind === 'agent' ? ' cost 1' : ''}`;
    const advice =
      meant === undefined ? `Declare it, as in: ${clipped(declaration)}` : `Did you mean ${shownName(meant)}?`;
    return fail('unknown-name', at, `${start} ${advice}`, {
      fixes: () => [
        ...(meant === undefined ? [] : [replaceFix(at, meant)]),
        declareFix(kind, this.declarations.at(-1)?.node, at, name, declaration),
      ],
    });
  }

  private duplicate(name: string, declared: Declared, earlier: Declared): never {
    const start = `The ${isActionDeclaration(declared.node) ? 'action' : this.kind} ${shownName(name)} is declared`;
    if (earlier === declared && (declared.name as Reference).attribute)
      fail('duplicate', declared.name, `${start} by more than one row. Keep one of them, or rename it.`);
    if (earlier === declared) {
      fail(
        'duplicate',
        declared.name,
        `${start} more than once by this loop. Give it an index that differs at each step.`,
      );
    }
    const advice = this === this.scope.owners ? 'List all their actions in one place' : 'Remove one';
    return fail('duplicate', declared.name, `${start} twice. ${advice}, or rename it.`, {
      related: [{ span: spanOf(earlier.name), message: 'First declared here' }],
      fixes: () => (declared.isFamily ? [] : [removeFix(declared.node, `Remove the duplicate ${this.kind}`)]),
    });
  }
}
