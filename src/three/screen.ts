import { type Camera, Matrix4, Ray, Vector3 } from 'three';

/** Takes points between an object's own coordinates and the pixels of a camera's picture. */
export class Screen {
  private readonly eyeFromLocal: Matrix4;
  private readonly near: number;

  constructor(
    private readonly camera: Camera,
    worldFromLocal: Matrix4,
    private readonly width: number,
    private readonly height: number,
  ) {
    this.eyeFromLocal = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, worldFromLocal);
    this.near = (camera as { near?: number }).near ?? 0;
  }

  /** The ray through a point of the screen in normalised device coordinates, from the near plane on. */
  rayThrough(x: number, y: number): Ray {
    const p = this.camera.projectionMatrix.elements;
    const localFromEye = this.eyeFromLocal.clone().invert();
    const at = (depth: number): Vector3 =>
      p[15] === 0
        ? new Vector3((x + p[8]) / p[0], (y + p[9]) / p[5], -1).multiplyScalar(depth)
        : new Vector3((x - p[12]) / p[0], (y - p[13]) / p[5], -depth);
    return new Ray(at(this.near).applyMatrix4(localFromEye), at(1).sub(at(0)).transformDirection(localFromEye));
  }

  /** Pixels from the top left, or undefined for a point behind the near plane. */
  toScreen(point: Vector3): [number, number] | undefined {
    const seen = point.clone().applyMatrix4(this.eyeFromLocal);
    if (-seen.z < this.near) return undefined;
    const { x, y } = seen.applyMatrix4(this.camera.projectionMatrix);
    return [((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2];
  }
}
