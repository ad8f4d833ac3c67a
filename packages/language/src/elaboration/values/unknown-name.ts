import { AstUtils } from 'langium';
import { Fault, fail, spanOf } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import {
  isArgument,
  isAttributeValue,
  isFormulaBody,
  isFunctionDeclaration,
  isListLiteral,
  isRewardDeclaration,
  isShowDeclaration,
  type Reference,
  type Use,
} from '../../generated/ast.js';
import { nameSpan, shownName, writeText } from '../../syntax/names.js';
import { replaceFix } from '../fixes.js';
import type { Scope } from '../scope/scope.js';
import type { Binders } from './types.js';

/** What other languages have built in, and how to write it here. */
const CONSTANTS = new Map([
  ['pi', 'The constant is pi, in lower case.'],
  ['π', 'The constant is written pi.'],
  ['e', 'For a power of e, write exp(…).'],
  ['true', "For an attribute that is a condition, write 1 or 'yes'."],
  ['false', "For an attribute that is a condition, write 0 or 'no'."],
]);

export function unknownName(scope: Scope, node: Use | Reference, binders: Binders): never {
  const { definitions, agents } = scope;
  if (definitions.missing.has(node.name) || scope.isFull('unknown-name') || (node.attribute && agents.isIncomplete))
    throw new Fault();
  const name = shownName(node.name);
  definitions.missing.add(node.name);
  if (isMeantAsText(node)) refuseAsText(node);
  const meant = isOutOfReach(scope, node)
    ? undefined
    : nearest(node.name, [...binders.map((binder) => binder.name), ...definitions.byName.keys()]);
  const advice = meant === undefined ? adviceFor(scope, node) : `Did you mean ${shownName(meant)}?`;
  return fail('unknown-name', nameSpan(node), `There is no parameter, team or loop variable ${name}. ${advice}`, {
    fixes: () => (meant === undefined ? [] : [replaceFix(node, meant)]),
  });
}

const isMeantAsText = (node: Use | Reference) => /^["“]/.test(node.$cstNode?.text ?? '') && isWholeValue(node);

/** Whether it is all of an attribute, or of an entry in a list. */
const isWholeValue = ({ $container: holder, indices, attribute }: Use | Reference) =>
  indices.length === 0 &&
  !attribute &&
  (isAttributeValue(holder) || (isArgument(holder) && isListLiteral(holder.$container)));

export function refuseAsText(node: Use | Reference): never {
  const text = writeText(node.name);
  return fail('unknown-name', node, `Nothing is named ${node.$cstNode?.text}. Text takes single quotes: ${text}.`, {
    fixes: () => [{ title: `Write ${text}`, edits: [{ ...spanOf(node), text }] }],
  });
}

/** Whether it is the formula's name for the team, used in a function or a show. */
const isOutOfReach = ({ items }: Scope, node: Use | Reference) =>
  AstUtils.hasContainerOfType(node, (part) => isFunctionDeclaration(part) || (isShowDeclaration(part) && !part.team)) &&
  (node.name === 'S' ||
    items.some((item) => isRewardDeclaration(item) && isFormulaBody(item.body) && item.body.name === node.name));

function adviceFor(scope: Scope, node: Use | Reference): string {
  const name = shownName(node.name);
  const show = AstUtils.getContainerOfType(node, isShowDeclaration);
  if (show && isOutOfReach(scope, node))
    return `To show a value of the team, name it, as in: show ${shownName(show.name)}(${name}) = …`;
  if (isOutOfReach(scope, node)) return `A function sees the team only as a parameter, as in: function f(${name}) = …`;
  if (scope.items.some((item) => isShowDeclaration(item) && item.name === node.name))
    return 'A show only displays its value. To use that value elsewhere, define a param or a function.';
  const constant = CONSTANTS.get(node.name.toLowerCase());
  if (constant && !node.attribute) return constant;
  if (isWholeValue(node))
    return `Define it, as in param ${name} = 1, or write text in single quotes: ${writeText(node.name)}.`;
  if (!node.attribute) return `Define it, as in: param ${name} = 1`;
  return scope.agents.find(node.attribute.name) === undefined
    ? `Add a loop, as in: for ${name} in agents`
    : `Write ${shownName(node.attribute.name)} alone.`;
}
