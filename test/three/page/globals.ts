/** Where tests leave their variables and their spies. */
const OWNERS = [
  window,
  console,
  WebGL2RenderingContext.prototype,
  ...Object.getOwnPropertyNames(window).flatMap((name) => (name.startsWith('GPU') && window[name].prototype) || []),
];

/** The result undoes every change made to the globals since this call. */
export function snapshotGlobals() {
  const snapshots = OWNERS.map((owner) => [owner, Object.getOwnPropertyDescriptors(owner)]);
  return () => {
    for (const [owner, descriptors] of snapshots) {
      for (const name of Object.keys(owner)) if (!(name in descriptors)) delete owner[name];
      Object.defineProperties(owner, descriptors);
    }
  };
}
