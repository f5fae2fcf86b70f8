import { isocurve, type Surface } from 'deboor';
import { SurfaceControls, SurfaceMesh } from 'deboor/three';
import { DirectionalLight, DoubleSide, HemisphereLight, Raycaster, type Vector2 } from 'three';
import { mix, normalView, positionViewDirection, reflect, smoothstep, vec3 } from 'three/tsl';
import { MeshBasicNodeMaterial, MeshStandardNodeMaterial } from 'three/webgpu';
import { type Axis, attachControls } from '../shared/handles.js';
import { Ink, type Mark } from '../shared/ink.js';
import { breakpointsOf } from '../shared/numbers.js';
import type { Rig } from '../shared/rig.js';
import type { Stage } from '../shared/stage.js';
import { color } from '../shared/theme.js';

export interface Look {
  net: boolean;
  isocurves: boolean;
  zebra: boolean;
  axis: Axis;
}

const STRIPES = 44;
/** Set back a little, so that isocurves don't sink into the mesh. */
const SHARED = { side: DoubleSide, polygonOffset: true, polygonOffsetFactor: 2, polygonOffsetUnits: 2 };

/** The reflection of a ring of strip lights. A kink in a stripe is a jump in curvature. */
function zebraMaterial(): MeshBasicNodeMaterial {
  const mirrored = reflect(positionViewDirection.negate(), normalView);
  const wave = mirrored.y.mul(STRIPES / 2).sin();
  const blur = wave.fwidth().max(1e-4);
  return new MeshBasicNodeMaterial({
    ...SHARED,
    colorNode: mix(vec3(0.015), vec3(0.85), smoothstep(blur.negate(), blur, wave)),
  });
}

/** Draws surfaces on a stage, with controls on one of them. */
export class SurfacesView {
  readonly meshes: SurfaceMesh[] = [];
  controls: SurfaceControls | undefined;
  private readonly lit = new MeshStandardNodeMaterial({ ...SHARED, roughness: 0.42 });
  private readonly zebra = zebraMaterial();
  private readonly ink: Ink;

  constructor(
    private readonly stage: Stage,
    private readonly rig: Rig,
    private readonly look: Look,
    private readonly onEdit: (surface: Surface) => void,
  ) {
    const [sky, lamp] = [new HemisphereLight(0xffffff, 0x445066, 1.1), new DirectionalLight(0xffffff, 1.9)];
    const followCamera = (): void => void lamp.position.set(-0.5, 0.7, 1).applyQuaternion(rig.camera.quaternion);
    sky.position.set(0, 0, 1);
    followCamera();
    stage.scene.add(sky, lamp);
    stage.listen(rig, 'change', followCamera);
    stage.onTheme(() => this.lit.color.set(color('accent')).lerp(this.lit.emissive.clone().set(0xaab4c0), 0.45));
    this.ink = new Ink(stage);
  }

  show(surfaces: readonly Surface[], active: number): void {
    const { meshes, stage, look } = this;
    this.controls?.cancelDrag();
    for (const mesh of meshes.splice(surfaces.length)) mesh.removeFromParent().dispose();
    for (const [index, surface] of surfaces.entries()) {
      meshes[index] ??= new SurfaceMesh(stage.renderer, surface, { segments: stage.gpu ? 160 : 72 });
      if (meshes[index].surface !== surface) meshes[index].surface = surface;
      stage.scene.add(Object.assign(meshes[index], { material: look.zebra ? this.zebra : this.lit }));
    }
    const controls = this.controls?.mesh === meshes[active] ? this.controls : this.attachTo(meshes[active]);
    Object.assign(controls, {
      enabled: look.net,
      visible: look.net,
      axis: look.axis === 'free' ? null : look.axis,
    }).update();
    this.drawIsocurves();
  }

  /** The surface under a point of the screen, and the place on it as shares of its domains. */
  pick(pointer: Vector2): { index: number; shares: number[] } | undefined {
    const caster = new Raycaster();
    caster.setFromCamera(pointer, this.rig.camera);
    caster.ray.recast(Math.min(this.rig.camera.near, 0));
    const [hit] = caster.intersectObjects(this.meshes, false);
    return hit?.uv && { index: this.meshes.indexOf(hit.object as SurfaceMesh), shares: hit.uv.toArray() };
  }

  private attachTo(mesh: SurfaceMesh): SurfaceControls {
    this.controls?.dispose();
    const controls = new SurfaceControls(mesh, this.rig.camera);
    attachControls(controls, this.stage, this.rig);
    controls.addEventListener('edit', () => this.drawIsocurves());
    controls.addEventListener('dragend', ({ cancelled }) => cancelled || this.onEdit(mesh.surface));
    this.controls = controls;
    return controls;
  }

  /** Bold at the knots, and fine between them. */
  private drawIsocurves(): void {
    const marks = (this.look.isocurves ? this.meshes : []).flatMap(({ surface }) =>
      (['u', 'v'] as const).flatMap((way) => {
        const mark = (t: number, width: number): Mark => ({
          spline: isocurve(surface, way === 'u' ? { u: t } : { v: t }),
          token: this.look.zebra ? 'warm' : 'ink',
          width,
        });
        return breakpointsOf(surface[way]).flatMap((knot, i, knots) => [
          mark(knot, 1.75),
          ...(i > 0 ? [mark((knot + knots[i - 1]) / 2, 0.6)] : []),
        ]);
      }),
    );
    this.ink.draw(marks);
  }
}
