import { circle, Spline } from 'deboor';
import { sequence } from './numbers.js';

const TURN = 2 * Math.PI;

function pairs(degree: number, points: number[], periodic = false): Spline {
  return new Spline({ degree, points, dimension: 2, periodic });
}

function coupe(): Spline[] {
  const wheel = (x: number): Spline[] => [33, 24, 5].map((radius) => circle({ center: [x, 33], radius }));
  const arch = (x: number): Spline =>
    pairs(3, [x - 39, 20, x - 43, 52, x - 22, 74, x + 22, 74, x + 43, 52, x + 39, 20]);
  return [
    pairs(3, [8, 22, -8, 52, 22, 76, 96, 88, 150, 88, 196, 134, 290, 134, 370, 98, 432, 98, 444, 58, 426, 26]),
    pairs(3, [150, 86, 172, 96, 208, 121, 280, 121, 326, 102, 336, 92, 250, 86, 160, 84], true),
    pairs(3, [150, 78, 142, 44, 156, 28, 250, 28, 272, 46, 278, 80]),
    pairs(2, [14, 56, 26, 68, 58, 75, 44, 60], true),
    pairs(2, [404, 86, 430, 86, 432, 72, 416, 76], true),
    pairs(2, [8, 22, 24, 18, 49, 20]),
    pairs(2, [127, 20, 216, 17, 305, 20]),
    pairs(2, [383, 20, 408, 20, 426, 26]),
    arch(88),
    arch(344),
    ...wheel(88),
    ...wheel(344),
  ];
}

function rosette(): Spline[] {
  return sequence(14, (ring) => {
    const point = (i: number): number[] => {
      const radius = (100 - 6 * ring) * (i % 2 ? 0.62 : 1);
      const angle = (TURN * i) / 14 + 0.07 * ring;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    };
    return new Spline({ degree: 3, points: sequence(14, point), periodic: true });
  });
}

function trefoil(): Spline[] {
  const point = (i: number): number[] => {
    const angle = (TURN * i) / 12;
    return [
      Math.sin(angle) + 2 * Math.sin(2 * angle),
      Math.cos(angle) - 2 * Math.cos(2 * angle),
      -1.4 * Math.sin(3 * angle),
    ];
  };
  return [new Spline({ degree: 3, points: sequence(12, (i) => point(i).map((x) => 30 * x)), periodic: true })];
}

function wovenVase(): Spline[] {
  const radii = [22, 44, 52, 38, 16, 14, 30];
  const strand = (start: number, twist: number): Spline => {
    const point = (i: number): number[] => {
      const angle = start + twist * i;
      return [radii[i] * Math.cos(angle), radii[i] * Math.sin(angle), 22 * i];
    };
    return new Spline({ degree: 3, points: sequence(radii.length, point) });
  };
  return sequence(24, (i) => strand((TURN * (i >> 1)) / 12, i % 2 ? 0.42 : -0.42));
}

export const EXAMPLES: Record<string, () => Spline[]> = {
  Coupé: coupe,
  Rosette: rosette,
  Wave: () => [pairs(3, [0, 0, 10, 60, 55, 70, 70, -10, 120, -20, 135, 55, 180, 30])],
  'Rational circle': () => [circle({ radius: 50 })],
  'Trefoil (3D)': trefoil,
  'Woven vase (3D)': wovenVase,
};
