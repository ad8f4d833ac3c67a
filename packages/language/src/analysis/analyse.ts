import { isStackOverflow } from '../base/fault.js';
import { TOO_DEEP } from '../base/limits.js';
import type { Problem } from '../base/problems.js';
import { Context } from '../elaboration/context.js';
import { elaborateInstance, type Meaning } from '../elaboration/instance.js';
import type { ElaborationOptions } from '../elaboration/scope/scope.js';
import { ancestorsOf } from '../elaboration/variants.js';
import type { InstanceDeclaration } from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import type { ContractParse } from '../syntax/parser.js';
import { CHECKS, ERROR_CHECKS } from './checks.js';
import { ownProblems } from './inherited.js';
import { withScenarios } from './scenarios.js';
import { type AnalysedSearch, analyseSearches } from './searches.js';

/** All that is known of a file before anything is solved. The command and the language server both start here. */
export interface Analysis {
  problems: Problem[];
  instances: AnalysedInstance[];
  searches: AnalysedSearch[];
}

export interface AnalysedInstance {
  name: string;
  node: InstanceDeclaration;
  /** Its names and where they occur, which are known even when it has errors. */
  context: Context;
  meaning?: Meaning;
  /** The instances that share items with it through `extends`, itself included. */
  relatives: AnalysedInstance[];
}

export type SoundInstance = Required<AnalysedInstance>;

export const isSound = (analysed: AnalysedInstance): analysed is SoundInstance => analysed.meaning !== undefined;

export interface AnalysisOptions extends ElaborationOptions {
  /** The other instances serve just to be extended. */
  only?: string;
  /** Asked before each scenario. An instance whose scenarios are cut short is left waiting. */
  isImpatient?(): boolean;
}

function toTheEnd<T>(steps: Generator<void, T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

export const analyse = (parse: ContractParse, options?: AnalysisOptions): Analysis =>
  toTheEnd(analysing(parse, options));

/** One instance of a file that has been analysed before, with only the checks that can find an error. */
export function elaborateAlone(
  node: InstanceDeclaration,
  options: ElaborationOptions,
): Pick<AnalysedInstance, 'context' | 'meaning'> {
  const context = new Context(node, options);
  return { context, meaning: toTheEnd(understand(context, false, undefined, ERROR_CHECKS)) };
}

/** The same, with a pause before each scenario. */
export function* analysing(
  parse: ContractParse,
  { only, isImpatient, ...options }: AnalysisOptions = {},
): Generator<void, Analysis> {
  const families = new Map<InstanceDeclaration, AnalysedInstance[]>();
  const earlier = new Map<string, InstanceDeclaration>();
  const instances: AnalysedInstance[] = [];
  for (const node of parse.value.instances) {
    const context = new Context(node, options);
    const namesake = earlier.get(node.name);
    if (!namesake) earlier.set(node.name, node);
    else {
      const message = `There is already an instance ${shownName(node.name)}. Rename one of them.`;
      const related = [{ span: nameSpan(namesake), message: 'First declared here' }];
      context.report({ code: 'duplicate', span: nameSpan(node), message, related });
    }
    const ancestors = ancestorsOf(node);
    const relatives = families.get(ancestors.at(-1) ?? node) ?? [];
    families.set(ancestors.at(-1) ?? node, relatives);
    const isBroken = [node, ...ancestors].some((each) => parse.broken.has(each));
    const meaning =
      only === undefined || node.name === only ? yield* understand(context, isBroken, isImpatient) : undefined;
    instances.push(relatives[relatives.push({ name: node.name, node, context, meaning, relatives }) - 1]);
  }
  const contexts = new Map(instances.map(({ node, context }) => [node, context]));
  // With lines missing from its tree, whatever else seems wrong with an instance may not be.
  const found = instances.flatMap((instance) =>
    parse.broken.has(instance.node) ? [] : ownProblems(instance, parse, contexts),
  );
  const sound = new Map(instances.filter(isSound).map(({ node, context }) => [node, context]));
  const searches = analyseSearches(parse, sound);
  found.push(...searches.flatMap(({ problem }) => problem ?? []));
  return { instances, searches, problems: [...parse.problems, ...found].sort((a, b) => a.span.offset - b.span.offset) };
}

function* understand(
  context: Context,
  isBroken: boolean,
  isImpatient?: () => boolean,
  checks = CHECKS,
): Generator<void, Meaning | undefined> {
  try {
    const declared = elaborateInstance(context);
    if (!declared || isBroken) return undefined;
    const meaning = declared.scenarios
      ? yield* withScenarios(context, declared, declared.scenarios, isImpatient)
      : declared;
    if (!meaning) return undefined;
    for (const check of checks) if (!context.failed) check(context, meaning);
    return context.failed ? undefined : meaning;
  } catch (error) {
    const span = nameSpan(context.node);
    // Parameters, brackets and loops each have a limit, but nested in one another they can still exhaust the stack.
    if (isStackOverflow(error)) context.report({ code: 'limit-nesting', span, message: TOO_DEEP });
    else context.report({ code: 'internal-error', span, message: `Contract Lab failed on this instance: ${error}` });
    return undefined;
  }
}
