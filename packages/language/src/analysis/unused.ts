import { spanOf } from '../base/problems.js';
import { nearest } from '../base/words.js';
import type { Context } from '../elaboration/context.js';
import { removeFix, replaceFix } from '../elaboration/fixes.js';
import type { Meaning } from '../elaboration/instance.js';
import { isParamDeclaration, isTeamDeclaration } from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import { affected } from './affected.js';

export function checkUnusedParams(context: Context): void {
  const inherited = [...context.definitions.used].flatMap((node) =>
    isParamDeclaration(node) && !context.owns(node) ? node.name : [],
  );
  for (const node of context.definitions.byName.values()) {
    if (isTeamDeclaration(node) || context.definitions.used.has(node)) continue;
    const meant = isParamDeclaration(node) && context.owns(node) && nearest(node.name, inherited);
    if (meant) {
      const message = `${shownName(node.name)} is never used, and the inherited ${shownName(meant)} keeps its value. Did you mean ${shownName(meant)}?`;
      context.doubt({ code: 'similar-names', span: nameSpan(node), message, fixes: () => [replaceFix(node, meant)] });
      continue;
    }
    const noun = { ParamDeclaration: 'parameter', DataDeclaration: 'table', FunctionDeclaration: 'function' }[
      node.$type
    ];
    context.report({
      code: 'unused',
      span: nameSpan(node),
      message: `The ${noun} ${shownName(node.name)} is never used.`,
      fixes: () => [removeFix(node, `Remove the unused ${noun}`)],
    });
  }
}

export function checkUnusedElements(context: Context, { instance: { reward } }: Meaning): void {
  if (reward.kind !== 'coverage') return;
  const isCovered = new Uint8Array(reward.elements.length);
  for (const element of reward.reach.columns) isCovered[element] = 1;
  for (const { declared, subject } of affected(context.elements, (element) => !isCovered[element])) {
    context.report({ code: 'unused', span: spanOf(declared.name), message: `No agent covers ${subject}.` });
  }
}
