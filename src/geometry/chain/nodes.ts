// Which ends meet. Near ends are not simply merged: a row of edges shorter than the tolerance would shrink to a point.

import { Partition } from '../../numeric/partition.js';
import { type Network, type Path, reversePath } from './network.js';
import { PointTree } from './point-tree.js';

/** Each round settles a fixed fraction of what is left, so this many are never needed. */
const MAX_ROUNDS = 64;

interface Pair {
  readonly end: number;
  readonly other: number;
  readonly gap: number;
}

const narrowestFirst = (a: Pair, b: Pair): number => a.gap - b.gap;

/** The tolerance that an edge of this size has at first, which keeps a short one from merging with its neighbours. */
export function reachOf({ tolerance }: Network, size: number): number {
  return Math.min(tolerance, size / 3);
}

function endsOf(edges: readonly number[]): Int32Array {
  return new Int32Array(2 * edges.length).map((_, i) => 2 * edges[i >> 1] + (i & 1));
}

/**
 * Merges ends that are within the tolerance and near for the size of every edge at their nodes, by Borůvka's rounds,
 * which never list all the pairs of a crowd. Returns each end's distance from the nearest that it could meet.
 */
export function mergeNearEnds(network: Network, edges: readonly number[]): Float64Array {
  const { nodes, tolerance } = network;
  const tree = new PointTree(network.points, 3, endsOf(edges));
  const count = 2 * network.edges.length;
  const groups = new Int32Array(count);
  const reaches = new Float64Array(count).map((_, end) => reachOf(network, network.edgeAt(end).size));
  const misfits = new Float64Array(count).fill(tolerance);
  let searching = tree.items;
  for (let round = 0; round < MAX_ROUNDS && searching.length > 0; round++) {
    for (const end of tree.items) {
      groups[end] = nodes.find(end);
      reaches[end] = reaches[groups[end]];
    }
    tree.regroup(groups, reaches);
    const best = new Array<Pair | undefined>(count);
    for (const end of searching) {
      const known = best[groups[end]];
      const other = known?.gap === 0 ? -1 : tree.nearest(end, known?.gap ?? reaches[end]);
      if (other < 0) continue;
      const gap = network.gap(end, other);
      best[groups[end]] = { end, other, gap };
      if (round === 0) misfits[end] = gap;
    }
    const pairs = best.filter((pair) => pair !== undefined);
    for (const { end, other, gap } of pairs.sort(narrowestFirst)) {
      const reach = Math.min(reaches[nodes.find(end)], reaches[nodes.find(other)]);
      if (gap <= reach) reaches[nodes.unite(end, other)] = reach;
    }
    searching = searching.filter((end) => (best[groups[end]]?.gap ?? Infinity) <= reaches[end]);
  }
  return misfits;
}

/** Beside short edges, ends within the tolerance are still loose. They meet each other, or failing that any end. */
export function mergeLooseEnds(network: Network, edges: readonly number[]): void {
  const { nodes, tolerance } = network;
  if (edges.every((edge) => reachOf(network, network.edges[edge].size) === tolerance)) return;
  // The first pass can't tell when a row of tiny edges has grown long enough to close; the second can.
  for (let pass = 0; pass < 2; pass++) pairLooseEnds(network, edges);
  const { loose, tails } = looseEndsOf(network, edges);
  if (loose.length === 0) return;
  const tree = new PointTree(network.points, 3, endsOf(edges));
  const groups = new Int32Array(2 * network.edges.length).map((_, end) => tails.find(end));
  tree.regroup(groups, new Float64Array(groups.length).fill(tolerance));
  for (const end of loose) {
    const other = tree.nearest(end, tolerance);
    if (other >= 0) nodes.unite(end, other);
  }
}

function pairLooseEnds(network: Network, edges: readonly number[]): void {
  const { nodes, tolerance } = network;
  const { loose, tails } = looseEndsOf(network, edges);
  const tree = new PointTree(network.points, 3, loose);
  const groups = new Int32Array(2 * network.edges.length);
  const reaches = new Float64Array(groups.length).fill(tolerance);
  for (let round = 0, searching = loose; round < MAX_ROUNDS && searching.length > 0; round++) {
    for (const end of loose) groups[end] = tails.find(end);
    tree.regroup(groups, reaches);
    const pairs = searching.flatMap((end) => {
      const other = tree.nearest(end, tolerance);
      return other < 0 ? [] : [{ end, other, gap: network.gap(end, other) }];
    });
    for (const { end, other } of pairs.sort(narrowestFirst)) {
      if (reaches[end] < 0 || reaches[other] < 0 || tails.find(end) === tails.find(other)) continue;
      nodes.unite(end, other);
      tails.unite(end, other);
      reaches[end] = reaches[other] = -1;
    }
    searching = pairs.map(({ end }) => end).filter((end) => reaches[end] >= 0);
  }
}

/** A loose end's tail is the ends that follow it while its run stays within two tolerances. It may not meet those. */
function looseEndsOf(network: Network, edges: readonly number[]): { loose: number[]; tails: Partition } {
  const { nodes, tolerance } = network;
  const valences = network.valences(edges);
  const loose: number[] = [];
  const tails = new Partition(valences.length);
  const follow = (run: Path): void => {
    const [tip] = run;
    if (valences[nodes.find(tip)] > 1) return;
    loose.push(tip);
    for (const end of run) {
      tails.unite(tip, end);
      if (network.edgeAt(end).size > 2 * tolerance || network.gap(tip, end ^ 1) > 2 * tolerance) return;
      tails.unite(tip, end ^ 1);
    }
  };
  for (const run of network.runs(edges)) {
    follow(run);
    follow(reversePath(run));
  }
  return { loose, tails };
}
