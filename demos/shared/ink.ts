import { Spline } from 'deboor';
import { SplineLines } from 'deboor/three';
import type { Stage } from './stage.js';
import { color, type Token } from './theme.js';

export interface Mark {
  readonly spline: Spline | undefined;
  readonly token: Token;
  readonly width: number;
}

export function dots(points: number[][], token: Token, width: number): Mark {
  return { spline: points.length > 0 ? new Spline({ degree: 0, points }) : undefined, token, width };
}

export function polygon(points: number[][], token: Token, width: number): Mark {
  return { spline: points.length > 1 ? new Spline({ degree: 1, points }) : undefined, token, width };
}

/** Separate straight lines, from points taken in pairs: one spline that jumps between them. */
export function segments(points: number[][], token: Token, width: number): Mark {
  const knots = Array.from({ length: points.length + 2 }, (_, i) => i >> 1);
  return { spline: points.length > 1 ? new Spline({ degree: 1, points, knots }) : undefined, token, width };
}

/** A layer of marks in the theme's colours. Later marks and higher `order`s draw on top. */
export class Ink {
  readonly lines: SplineLines;
  private marks: readonly Mark[] = [];

  constructor(
    private readonly stage: Stage,
    order = 0,
  ) {
    this.lines = Object.assign(new SplineLines(stage.renderer), { renderOrder: order });
    stage.scene.add(this.lines);
    stage.onTheme(() => this.draw(this.marks));
  }

  draw(marks: readonly Mark[]): void {
    const drawn = marks.filter(({ spline }) => spline);
    this.marks = drawn;
    this.lines.setSplines(
      drawn.map(({ spline }) => spline as Spline),
      (i) => ({ color: color(drawn[i].token), width: drawn[i].width }),
    );
    this.stage.invalidate();
  }
}
