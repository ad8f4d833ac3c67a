import { expect, test } from 'vitest';
import { clipped, listed, separated } from '../src/base/words.js';

test('each name in a list can be told from the next', () => {
  expect(listed(['Okafor, Ada', 'ben', 'Sales and Service'], 6, 3, ' and ')).toBe(
    '"Okafor, Ada", ben and "Sales and Service"',
  );
  expect(listed(['w[1, 2]', 'nobody', 'x', 'y'], 2)).toBe('w[1, 2], "nobody" and 2 more');
  expect(listed(['דנה', 'سمير'], 2)).toBe('\u200eדנה\u200e, \u200eسمير\u200e');
});

test('a very long name keeps both its ends, and no half of a character', () => {
  expect(clipped(`a${'😀'.repeat(200)}z`)).toMatch(/^a😀+…😀+z$/u);
});

test('thousands are grouped in amounts only', () => {
  expect(separated('−1234567.8912 (12345/6789), 0.00012345 to 3656*')).toBe(
    '−1,234,567.8912 (12345/6789), 0.00012345 to 3,656*',
  );
});
