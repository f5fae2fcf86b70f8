import { expect, test } from 'vitest';
import { Grid } from '../../src/core/grid.js';
import { forSeeds, pick, range } from '../support/curves.js';
import { Fraction } from '../support/fraction.js';

test('a sample is the double nearest its exact place, and the residual is the rest', () =>
  forSeeds((random) => {
    const scale = pick(random, [1, 1, 1e-270, 1e298]);
    const end = () => scale * pick(random, [0, 1, -1, 0.1, -0.3, random(), -random(), 1.7e9 + random()]);
    const grid = new Grid(pick(random, [2, 5, 11, 1001, 2 ** 24 + 3, 1e12]), end(), end());
    const steps = grid.count - 1;
    for (const index of [0, steps, Math.floor(steps / 2), ...range(10, () => Math.floor(random() * steps))]) {
      const exact = Fraction.of(grid.to).minus(grid.from).times(index).over(steps).plus(grid.from);
      const t = grid.parameter(index);
      expect(t + 0).toBe(exact.toNumber() + 0);
      expect(Math.abs(exact.minus(t).minus(grid.residual).toNumber())).toBeLessThanOrEqual(1e-30 * Math.abs(t));
    }
  }));
