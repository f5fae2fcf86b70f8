import { PNG } from 'pngjs';

const toLinear = (byte) => (byte > 10 ? ((byte / 255 + 0.055) / 1.055) ** 2.4 : byte / 255 / 12.92);
const NAMES = { white: [1, 1, 1], black: [0, 0, 0], red: [1, 0, 0], green: [0, 1, 0], blue: [0, 0, 1] };

/**
 * Runs `render` in a page of test/three/page, and takes the canvas as that leaves it. Places are pixels from the
 * middle, with y up. The classic renderer blends in sRGB and the others in linear light, which `ink` allows for.
 */
export async function picture(page, kind, render, ...values) {
  const url = await page.evaluate(`(${render})(...${JSON.stringify(values)}), renderer.domElement.toDataURL()`);
  const { data, width } = PNG.sync.read(Buffer.from(url.split(',')[1], 'base64'));
  const rgb = ([x, y]) => [...data.subarray(4 * (Math.floor(200 - y) * width + Math.floor(200 + x))).subarray(0, 3)];
  /** How much of a white pixel a black line covers. */
  const ink = (place) => 1 - (kind === 'classic' ? rgb(place)[0] / 255 : toLinear(rgb(place)[0]));
  const nameOf = (place) =>
    Object.keys(NAMES).find((name) => NAMES[name].every((part, i) => Math.abs(255 * part - rgb(place)[i]) < 24)) ??
    `${rgb(place)}`;
  /** The ink along a row or column of pixels. */
  const inkOver = (count, place) => Array.from({ length: count }, (_, i) => ink(place(i))).reduce((a, b) => a + b);
  return { rgb, ink, inkOver, names: (...places) => places.map(nameOf) };
}
