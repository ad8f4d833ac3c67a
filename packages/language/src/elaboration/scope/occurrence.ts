import type { AstNode } from 'langium';

/** A name in the source, with what it turned out to mean. */
export interface Occurrence {
  kind:
    | 'agent'
    | 'element'
    | 'param'
    | 'team'
    | 'variable'
    | 'instance'
    | 'clause'
    | 'offer'
    | 'show'
    | 'function'
    | 'data'
    | 'attribute';
  node: AstNode & { name: string; indices?: unknown[] };
  declares: boolean;
  /** For a variable, the loop, formula or parameter that binds it. */
  binder?: AstNode;
  /** For an agent or element: its number, or `MANY` where a loop makes it several. */
  target?: number;
  /** It names one of the `owners`. */
  isOwner?: boolean;
}

/** The `target` of a name that a loop makes several. */
export const MANY = -1;
