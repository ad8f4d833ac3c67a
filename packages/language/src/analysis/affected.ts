import { joined } from '../base/words.js';
import type { Declared, Namespace } from '../elaboration/scope/namespace.js';
import { shownName } from '../syntax/names.js';

/** For each declaration with names that pass the test, those names as the subject of a sentence. */
export function* affected(namespace: Namespace, test: (number: number) => boolean) {
  for (const declared of namespace.declarations) {
    const numbers = matching(declared, test);
    if (numbers.length === 0) continue;
    const names = numbers.slice(0, 3).map((number) => shownName(namespace.names[number]));
    yield { declared, numbers, subject: joined(names, 3, numbers.length), isPlural: numbers.length > 1 };
  }
}

function matching({ first, count }: Declared, test: (number: number) => boolean): number[] {
  const numbers: number[] = [];
  for (let number = first; number < first + count; number++) if (test(number)) numbers.push(number);
  return numbers;
}
