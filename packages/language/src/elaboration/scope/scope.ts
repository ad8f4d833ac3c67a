import type { Real } from '@contract-lab/solver/numbers';
import type { DataSet } from '../../data/data-files.js';
import type { Sheet } from '../../data/sheet.js';
import type { DataPath, InstanceDeclaration, Item } from '../../generated/ast.js';
import { Reporter } from '../reporter.js';
import { Definitions } from './definitions.js';
import { Namespace } from './namespace.js';
import type { Occurrence } from './occurrence.js';

export interface ElaborationOptions {
  /** Values that replace those of the parameters with these names. */
  params?: ReadonlyMap<string, Real>;
  /** The same for lists, entry by entry. */
  lists?: ReadonlyMap<string, readonly Real[]>;
  data?: DataSet;
}

/** The names and the data files of one instance. It evaluates nothing. */
export class Scope extends Reporter {
  readonly occurrences: Occurrence[] = [];
  readonly agents: Namespace = new Namespace(this, 'agent');
  /** Where some agent has several actions, `agents` holds the actions, and this the agents who take them. */
  readonly owners: Namespace = new Namespace(this, 'agent');
  hasActions = false;
  readonly elements: Namespace = new Namespace(this, 'element');
  readonly definitions = new Definitions(this, this.occurrences);
  /** Its own items, and those that it inherits. */
  items: Item[];
  /** The names that were read from cells, each with the path of a file that holds it. */
  readonly namesInCells = new Map<string, string>();
  /** The data files that it names. */
  readonly links: {
    node: DataPath;
    uri: string;
    sheet?: Sheet;
    agents?: readonly string[];
    attributes: Set<number>;
  }[] = [];
  readonly brokenFiles = new Set<string>();
  /** A data file is still being read. */
  isWaiting = false;
  /** Its scenarios were left for later. */
  awaitsScenarios = false;

  constructor(
    node: InstanceDeclaration,
    readonly options: ElaborationOptions,
  ) {
    super(node);
    this.items = node.items;
    this.occurrences.push({ kind: 'instance', node, declares: true });
    if (node.parent) this.occurrences.push({ kind: 'instance', node: node.parent, declares: false });
  }

  /** What to do about a name that was expected to be an action, if actions are the cause. */
  actionAdvice(name: string): string | undefined {
    if (this.owners.find(name) !== undefined) return 'That agent has actions. Name one of the actions here instead.';
    const unread = this.links.find(({ sheet }) => !this.hasActions && sheet?.actions?.names.distinct.includes(name));
    return (
      unread &&
      `To read the actions in ${unread.node.path}, where each agent has one row, add: columns { action: "action" }`
    );
  }
}
