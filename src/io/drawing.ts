import type { Spline } from '../core/spline.js';

export interface DrawingCurve {
  spline: Spline;
  name?: string;
  layer?: string;
}

export interface Drawing {
  curves: DrawingCurve[];
  surfaces: never[];
  /** The unit of length that the file states, such as 'mm' or 'in'. */
  unit?: string;
  /** What was left out or guessed, in sentences for people. */
  warnings: string[];
}
