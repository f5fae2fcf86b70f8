import { extrude, line } from 'deboor';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_STYLE, restyle } from '../../src/three/lines/style.js';
import { sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();

test('a slip in the options of the GPU, or in a line style, gets one warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const curve = line([0, 0], [1, 1]);
  const grid = { count: 2 };
  const calls = [
    ['derivatives', 'derivative', (o) => gpu.evaluate(curve, grid, o)],
    ['chunksize', 'chunkSize', (o) => gpu.stream(curve, grid, o)],
    ['orgin', 'origin', (o) => gpu.upload([curve], grid, o)],
    ['bindings', 'binding', (o) => gpu.shader(curve, o)],
    ['normal', 'normals', (o) => gpu.uploadSurface(extrude(curve, [0, 0, 1]), grid, grid, o)],
    ['colour', 'color', (o) => restyle(DEFAULT_STYLE, o)],
    ['linewidth', 'width', (o) => restyle(DEFAULT_STYLE, o)],
  ];
  for (const [slip, right, call] of calls) {
    warn.mockClear();
    await call({ [slip]: 1 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(`"${slip}".*"${right}"`)]]);
  }
});
