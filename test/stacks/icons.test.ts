import { expect, test } from 'vitest';
import { expectBooleans, OPERATIONS } from '../support/booleans.js';
import { seededRandom } from '../support/curves.js';
import { iconLoops, iconNames } from '../support/regions.js';

test('the union and intersection of every icon of bootstrap-icons with another', () => {
  const names = iconNames();
  const half = Math.ceil(names.length / 2);
  const random = seededRandom(7);
  expect(names.length).toBeGreaterThan(2000);
  for (let i = 0; i < half; i++) {
    const pair = [iconLoops(names[i]), iconLoops(names.at(i - half))];
    expectBooleans(random, pair, { size: 16, points: 20, operations: OPERATIONS.slice(0, 2) });
  }
});
