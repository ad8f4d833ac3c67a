import { fail } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import { isFunctionDeclaration, type Use } from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { replaceFix } from '../fixes.js';
import { type Definitions, isFamily } from '../scope/definitions.js';
import { FUNCTIONS } from './index.js';

export function unknownFunction({ byName }: Definitions, node: Use): never {
  const { name } = node;
  const own = byName.get(name);
  const meant = nearest(name, [
    ...[...byName.values()].filter(isFunctionDeclaration).map((each) => each.name),
    ...FUNCTIONS.keys(),
  ]);
  const advice =
    own && isFamily(own)
      ? `To read the list, write ${shownName(name)}[…].`
      : meant
        ? `Did you mean ${meant}?`
        : `The functions are ${[...FUNCTIONS.keys()].join(', ')}.`;
  return fail('unknown-name', nameSpan(node), `There is no function ${shownName(name)}. ${advice}`, {
    fixes: () => (meant ? [replaceFix(node, meant)] : []),
  });
}
