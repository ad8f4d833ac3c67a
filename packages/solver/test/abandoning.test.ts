import { describe, expect, test } from 'vitest';
import { heedClock, STEPS_PER_LOOK } from '../src/model/abandoning.js';
import { Clock } from '../src/model/clock.js';

describe('an attempt', () => {
  const endless = () => {
    for (;;) heedClock(STEPS_PER_LOOK);
  };

  test('is abandoned only once its clock has ended', () => {
    let looks = 0;
    expect(new Clock({ timeLimit: Infinity, shouldStop: () => ++looks === 5 }).attempt(endless, 0)).toBeUndefined();
    expect(looks).toBe(5);
  });

  test('takes the attempts inside it along, and not those around it', () => {
    const [ended, open] = [new Clock({ timeLimit: 0 }), new Clock({ timeLimit: Infinity })];
    expect(ended.attempt(() => open.attempt(endless) ?? 'went on', 0)).toBeUndefined();
    expect(open.attempt(() => ended.attempt(endless, 0) ?? 'went on')).toBe('went on');
  });

  test('passes errors on, and leaves nothing behind', () => {
    expect(() => new Clock({ timeLimit: 0 }).attempt(() => JSON.parse(''), 0)).toThrow(SyntaxError);
    expect(() => heedClock(STEPS_PER_LOOK)).not.toThrow();
  });
});
