// Which way a loop takes at a branch. Run i has the darts 2i and 2i + 1, which leave from its start and from its end.

import { groupBy, Partition } from '../../numeric/partition.js';
import { cross, distance, itemOf, sequence, subtract } from '../../numeric/vector.js';
import { motionsOf } from '../stretches.js';
import { type Network, type Path, reversePath } from './network.js';

const SAMPLES_A_SPAN = 8;

/** Takes simple loops out of the runs until none is left, and joins the other edges into paths that end at branches. */
export function traceLoops(network: Network, runs: readonly Path[]): { loops: Path[]; open: Path[] } {
  const loops: Path[] = [];
  const spare: Path[] = [];
  const components = new Partition(2 * network.edges.length);
  const linking: Path[] = [];
  for (const run of runs) {
    const [from, to] = network.terminals(run);
    (from === to ? loops : linking).push(run);
    components.unite(from, to);
  }
  for (const component of groupBy(linking, (run) => components.find(network.nodes.find(run[0]))).values()) {
    const isTree = new Set(component.flatMap((run) => network.terminals(run))).size > component.length;
    if (isTree) for (const run of component) spare.push(run);
    else for (const outline of outlinesOf(network, component)) takeCycles(network, outline, loops, spare);
  }
  return { loops, open: network.runs(spare.flat().map((end) => end >> 1)) };
}

/**
 * Sorts connected runs into the outlines of the parts that they draw, and one more set of those that bound none.
 * A face's depth is the fewest runs that lie between it and the outside. A part is neighbouring faces of one odd depth.
 */
function outlinesOf(network: Network, runs: readonly Path[]): Path[][] {
  const { faceOf, faces, outside } = facesOf(network, runs);
  const depths = new Int32Array(faces.length).fill(-1);
  const parts = new Partition(faces.length);
  depths[outside] = 0;
  const queue = [outside];
  for (const face of queue) {
    for (const dart of faces[face]) {
      const neighbour = faceOf[dart ^ 1];
      if (depths[neighbour] === depths[face]) parts.unite(face, neighbour);
      if (depths[neighbour] >= 0) continue;
      depths[neighbour] = depths[face] + 1;
      queue.push(neighbour);
    }
  }
  const partOf = (run: number): number => {
    const [left, right] = [faceOf[2 * run], faceOf[2 * run + 1]];
    return depths[left] === depths[right] ? -1 : parts.find(depths[left] % 2 ? left : right);
  };
  return [...groupBy(runs.keys(), partOf).values()].map((outline) => outline.map((run) => runs[run]));
}

/** The faces of the runs as seen along the axis that shows the most of them, each as the darts that have it to the left. */
function facesOf(network: Network, runs: readonly Path[]): { faceOf: Int32Array; faces: number[][]; outside: number } {
  const origin = itemOf(network.points, 3, runs[0][0]);
  const areas = runs.map((run) => sweptArea(network, run, origin));
  const shown = sequence(3, (axis) => areas.reduce((sum, area) => sum + Math.abs(area[axis]), 0));
  const view = shown.lastIndexOf(Math.max(...shown));
  const endOf = (dart: number): number => (dart % 2 ? (runs[dart >> 1].at(-1) as number) ^ 1 : runs[dart >> 1][0]);
  const next = new Int32Array(2 * runs.length);
  for (const darts of groupBy(next.keys(), (dart) => network.nodes.find(endOf(dart))).values()) {
    // Chords of one length, unlike tangents, also put curves that leave in the same direction in order.
    const radius = darts.reduce((least, dart) => Math.min(least, network.edgeAt(endOf(dart)).size), Infinity) / 16;
    const around = darts.map((dart) => {
      const chord = darts.length > 2 ? chordFrom(network, endOf(dart), radius) : [0, 0, 0];
      return { dart, angle: Math.atan2(chord[(view + 2) % 3] ?? 0, chord[(view + 1) % 3] ?? 0) };
    });
    around.sort((a, b) => a.angle - b.angle);
    for (const [i, { dart }] of around.entries()) next[dart ^ 1] = around[(i || around.length) - 1].dart;
  }

  const faceOf = new Int32Array(next.length).fill(-1);
  const faces: number[][] = [];
  let [outside, leastArea] = [0, Infinity];
  for (const first of next.keys()) {
    if (faceOf[first] >= 0) continue;
    const face: number[] = [];
    let area = 0;
    for (let dart = first; faceOf[dart] < 0; dart = next[dart]) {
      faceOf[dart] = faces.length;
      face.push(dart);
      area += areas[dart >> 1][view] * (dart % 2 ? -1 : 1);
    }
    if (area < leastArea) [outside, leastArea] = [faces.length, area];
    faces.push(face);
  }
  return { faceOf, faces, outside };
}

/** Roughly twice the area that a path sweeps about the origin, as seen along each axis. */
function sweptArea(network: Network, path: Path, origin: number[]): number[] {
  const area = [0, 0, 0];
  const local = (point: number[]): number[] => origin.map((value, axis) => (point[axis] ?? 0) - value);
  for (const end of path) {
    const { spline } = network.edgeAt(end);
    const points =
      spline.degree === 1
        ? sequence(spline.basis.size, (i) => itemOf(spline.points, spline.dimension, i))
        : motionsOf(spline).flatMap(({ piece }) => sequence(SAMPLES_A_SPAN + 1, (i) => piece.at(i / SAMPLES_A_SPAN)));
    if (network.isReversed(end)) points.reverse();
    // Going by way of the nodes closes every face, whatever its gaps.
    const [from, to] = network.terminals([end]).map((node) => network.pointAt(node));
    const corners = [from, ...points, to].map(local);
    for (let i = 1; i < corners.length; i++)
      for (const [axis, value] of cross(corners[i - 1], corners[i]).entries()) area[axis] += value;
  }
  return area;
}

/** From an end to where its curve has got `radius` away. */
function chordFrom(network: Network, end: number, radius: number): number[] {
  const { spline } = network.edgeAt(end);
  if (spline.degree === 1) return network.legAt(end);
  const tip = network.pointAt(end);
  const reversed = network.isReversed(end);
  const motions = reversed ? [...motionsOf(spline)].reverse() : motionsOf(spline);
  for (const { piece } of motions) {
    const at = (u: number): number[] => piece.at(reversed ? 1 - u : u);
    let high = [0.25, 0.5, 0.75, 1].find((u) => distance(at(u), tip) >= radius);
    if (high === undefined) continue;
    for (let low = 0, step = 0; step < 20; step++) {
      const middle: number = (low + high) / 2;
      if (distance(at(middle), tip) < radius) low = middle;
      else high = middle;
    }
    return subtract(at(high), tip);
  }
  return network.legAt(end);
}

/** Walks depth first. Meeting its own trail gives a loop; a run that it must back out of is spare. */
function takeCycles(network: Network, runs: readonly Path[], loops: Path[], spare: Path[]): void {
  const nodeOf = runs.flatMap((run) => network.terminals(run));
  const exits = groupBy(nodeOf.keys(), (dart) => nodeOf[dart]);
  const used = new Uint8Array(runs.length);
  for (const [root, rootExits] of exits) {
    const trail: number[] = [];
    const places = new Map([[root, 0]]);
    while (trail.length > 0 || rootExits.length > 0) {
      const node = trail.length > 0 ? nodeOf[trail[trail.length - 1] ^ 1] : root;
      const dart = exits.get(node)?.pop();
      if (dart === undefined) {
        spare.push(runs[(trail.pop() as number) >> 1]);
        places.delete(node);
      } else if (!used[dart >> 1]) {
        used[dart >> 1] = 1;
        trail.push(dart);
        const place = places.get(nodeOf[dart ^ 1]);
        if (place === undefined) places.set(nodeOf[dart ^ 1], trail.length);
        else {
          const cycle = trail.splice(place);
          for (const step of cycle.slice(1)) places.delete(nodeOf[step]);
          loops.push(cycle.flatMap((step) => (step % 2 ? reversePath(runs[step >> 1]) : runs[step >> 1])));
        }
      }
    }
  }
}
