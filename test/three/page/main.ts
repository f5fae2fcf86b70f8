import * as deboor from 'deboor';
import * as layer from 'deboor/three';
import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { OBJExporter } from 'three/addons/exporters/OBJExporter.js';
import { STLExporter } from 'three/addons/exporters/STLExporter.js';
import { VertexNormalsHelper } from 'three/addons/helpers/VertexNormalsHelper.js';
import * as tsl from 'three/tsl';
import * as nodes from 'three/webgpu';
import { snapshotGlobals } from './globals.js';

Object.assign(window, { GLTFExporter, OBJExporter, STLExporter, VertexNormalsHelper });
/** On request, since the page must also load where `three` is r170's WebGPU bundle, which the add-on cannot use. */
window.loadReflector = async () => {
  window.Reflector = (await import('three/addons/objects/Reflector.js')).Reflector;
};

const SIZE = 400;
/** The page's first renderer asks for a device. Later ones are given it, and with it the compiled kernels. */
let device: GPUDevice | undefined;
let restoreGlobals: (() => void) | undefined;
let retire: (() => void) | undefined;

/** A renderer as a user would make it, looking down on a white square whose unit is a pixel. */
window.setUp = async (kind, options = {}) => {
  restoreGlobals ??= snapshotGlobals();
  restoreGlobals();
  retire?.();
  const renderer =
    kind === 'classic'
      ? new three.WebGLRenderer(options)
      : new nodes.WebGPURenderer({ device, ...options, forceWebGL: kind === 'webgl' });
  await renderer.init?.();
  const ownsDevice = !device && renderer.backend?.device;
  if (ownsDevice) device = renderer.backend.device;
  // Disposing of the device's owner would destroy the device.
  retire = () => (ownsDevice ? renderer.setAnimationLoop(null) : renderer.dispose());
  renderer.setSize(SIZE, SIZE);
  document.body.replaceChildren(renderer.domElement);
  const scene = new three.Scene();
  scene.background = new three.Color('white');
  const camera = new three.OrthographicCamera(-SIZE / 2, SIZE / 2, SIZE / 2, -SIZE / 2, 1, 1000);
  camera.position.z = 500;
  const draw = () => renderer.render(scene, camera);
  Object.assign(window, deboor, layer, { three, nodes, tsl, OrbitControls, renderer, scene, camera, draw });
};
