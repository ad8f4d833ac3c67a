import { CLASS_NAMES, type ClassName } from '@contract-lab/solver';
import { fail } from '../base/problems.js';
import { nearest } from '../base/words.js';
import type { ClaimDeclaration } from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import { replaceFix } from './fixes.js';

export interface Claim {
  node: ClaimDeclaration;
  name: ClassName;
}

export function elaborateClaim(node: ClaimDeclaration): Claim {
  const name = CLASS_NAMES.find((known) => known === node.name);
  if (name) return { node, name };
  const meant = nearest(node.name, CLASS_NAMES);
  const advice = meant ? `Did you mean ${meant}?` : `The classes are ${CLASS_NAMES.join(', ')}.`;
  return fail('unknown-name', nameSpan(node), `There is no class ${shownName(node.name)}. ${advice}`, {
    fixes: () => (meant ? [replaceFix(node, meant)] : []),
  });
}
