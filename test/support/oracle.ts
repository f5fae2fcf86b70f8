// Exact values from the definition B_i(t) = (t_{i+p+1} − t_i) · [t_i, …, t_{i+p+1}] (· − t)₊^p. No recurrence in the degree.
import { Fraction } from './fraction.js';

const ZERO = Fraction.of(0);

function fallingFactorial(from, count) {
  let product = Fraction.of(1);
  for (let i = 0; i < count; i++) product = product.times(from - i);
  return product;
}

export function exactBasisFunction({ degree, knots }, index, t, derivative = 0, side = 'right') {
  const nodes = Array.from(knots.slice(index, index + degree + 2));
  // The order-th derivative in x, over order!, of the derivative-th in t of (x − t)₊^degree.
  const taylor = (x, order) => {
    const exponent = degree - derivative - order;
    if (exponent < 0 || x < t || (x === t && side === 'right')) return ZERO;
    const factor = fallingFactorial(degree, derivative + order).over(fallingFactorial(order, order));
    return Fraction.of(x)
      .minus(t)
      .power(exponent)
      .times(factor)
      .times(derivative % 2 ? -1 : 1);
  };
  let differences = nodes.map((x) => taylor(x, 0));
  for (let order = 1; order < nodes.length; order++) {
    differences = differences.slice(1).map((next, i) => {
      if (nodes[i] === nodes[i + order]) return taylor(nodes[i], order);
      return next.minus(differences[i]).over(Fraction.of(nodes[i + order]).minus(nodes[i]));
    });
  }
  return differences[0].times(Fraction.of(nodes.at(-1)).minus(nodes[0]));
}

function homogeneous(spline, t, derivative, side) {
  const { dimension, degree, knots, points, weights } = spline;
  const sum = new Array(dimension + 1).fill(ZERO);
  for (let i = 0; i < spline.basis.size; i++) {
    if (t < knots[i] || t > knots[i + degree + 1]) continue;
    const share = exactBasisFunction(spline, i, t, derivative, side).times(weights?.[i] ?? 1);
    for (let axis = 0; axis <= dimension; axis++) {
      sum[axis] = sum[axis].plus(share.times(axis < dimension ? points[i * dimension + axis] : 1));
    }
  }
  return sum;
}

/** A rational derivative comes from dividing Taylor series. */
export function exactValue(spline, t, derivative = 0, side = t === spline.domain[1] ? 'left' : 'right') {
  const { dimension } = spline;
  if (!spline.weights)
    return homogeneous(spline, t, derivative, side)
      .slice(0, dimension)
      .map((x) => x.toNumber());
  const series = Array.from({ length: derivative + 1 }, (_, order) =>
    homogeneous(spline, t, order, side).map((x) => x.over(fallingFactorial(order, order))),
  );
  return Array.from({ length: dimension }, (_, axis) => {
    const quotient = [];
    for (const [order, term] of series.entries()) {
      const known = quotient.reduce((sum, q, j) => sum.plus(q.times(series[order - j][dimension])), ZERO);
      quotient.push(term[axis].minus(known).over(series[0][dimension]));
    }
    return quotient[derivative].times(fallingFactorial(derivative, derivative)).toNumber();
  });
}
