import { type Camera, Matrix4, Ray, Vector3, Vector4 } from 'three';
import type { Beam } from './nearest-to-ray.js';

/** A camera as one object sees it: everything is in that object's own coordinates, in f64. */
export class View {
  readonly isPerspective: boolean;
  readonly clipFromLocal: Matrix4;
  /** The plane at which lines are cut: points in front of the camera give a positive dot product. */
  readonly nearPlane: Vector4;
  /** From the eye, or from the near plane if orthographic, through the middle of the screen. */
  readonly axis: Ray;
  /** The least size of a pixel: a length if orthographic, else a length for each unit of distance from the eye. */
  readonly pixelSize: number;
  /** Half the screen's diagonal, in the same units. */
  readonly radius: number;
  readonly near: number;
  readonly width: number;
  readonly height: number;
  private readonly scale: number;
  private readonly localFromEye: Matrix4;
  private readonly projection: readonly number[];

  constructor(camera: Camera, worldFromLocal: Matrix4, width: number, height: number) {
    const eyeFromLocal = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, worldFromLocal);
    const { near = 0 } = camera as { near?: number };
    const row = eyeFromLocal.elements;
    const scale = eyeFromLocal.getMaxScaleOnAxis();
    this.width = Math.max(width, 1);
    this.height = Math.max(height, 1);
    this.projection = camera.projectionMatrix.elements.slice();
    this.isPerspective = this.projection[15] === 0;
    this.clipFromLocal = new Matrix4().multiplyMatrices(camera.projectionMatrix, eyeFromLocal);
    this.localFromEye = eyeFromLocal.clone().invert();
    this.nearPlane = new Vector4(-row[2], -row[6], -row[10], -row[14] - near);
    this.scale = scale;
    this.near = near / scale;
    this.axis = this.rayThrough(0, 0, this.isPerspective ? 0 : this.near);

    const [halfWidth, halfHeight] = [1 / Math.abs(this.projection[0]), 1 / Math.abs(this.projection[5])];
    const pixel = 2 * Math.min(halfWidth / this.width, halfHeight / this.height);
    const radius = Math.hypot(halfWidth, halfHeight);
    // In perspective the corners of the screen magnify most.
    this.pixelSize = this.isPerspective ? pixel / (1 + radius ** 2) : pixel / scale;
    this.radius = this.isPerspective ? radius : radius * this.localFromEye.getMaxScaleOnAxis();
  }

  /** The ray through a point of the screen in normalised device coordinates, from `depth` in front of the eye on. */
  rayThrough(x: number, y: number, depth: number): Ray {
    const { projection: p } = this;
    const at = (distance: number): Vector3 =>
      this.isPerspective
        ? new Vector3((x + p[8]) / p[0], (y + p[9]) / p[5], -1).multiplyScalar(distance)
        : new Vector3((x - p[12]) / p[0], (y - p[13]) / p[5], -distance);
    const direction = at(1).sub(at(0)).transformDirection(this.localFromEye);
    return new Ray(at(depth * this.scale).applyMatrix4(this.localFromEye), direction);
  }

  /** What lies within `pixels` of a point of the screen. */
  beamThrough(x: number, y: number, pixels: number): Beam {
    const ray = this.rayThrough(x, y, this.near);
    if (!this.isPerspective) return { ray, radius: pixels * this.pixelSize, spread: 0 };
    const spread = pixels * this.pixelSize * (1 + this.radius ** 2) * ray.direction.dot(this.axis.direction);
    return { ray, radius: spread * this.near, spread };
  }

  /** Pixels from the top left, or undefined for a point behind the near plane. */
  toScreen(point: Vector3): [number, number] | undefined {
    if (this.nearPlane.dot(new Vector4(point.x, point.y, point.z, 1)) < 0) return undefined;
    const { x, y } = point.clone().applyMatrix4(this.clipFromLocal);
    return [((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2];
  }
}
