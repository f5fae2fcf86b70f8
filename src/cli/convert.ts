import { DeboorError } from '../core/errors.js';
import { writeDrawing } from '../io/write-drawing.js';
import { type Call, type Command, OUTPUT_FLAG, UsageError } from './command.js';
import { loadDrawing } from './input.js';
import { drawingFormat, writeOutput } from './output.js';
import { warn } from './terminal.js';

export const convertCommand: Command = {
  summary: 'Write a DXF, SVG or JSON drawing in another format.',
  usage: '[INPUT] [OUTPUT] [options]',
  maxPaths: 2,
  flags: {
    to: { value: 'FORMAT', help: "json, dxf, svg, obj, stl; default by the output's name" },
    tolerance: { value: 'D', help: 'for curves that SVG or OBJ cannot hold exactly' },
    segments: { value: 'N', help: "about how many cells a surface's mesh gets each way; default 64" },
    output: OUTPUT_FLAG,
  },
  examples: [
    'deboor convert logo.svg logo.dxf',
    'deboor convert hull.json hull.stl --segments 128',
    'deboor convert --to svg < part.dxf',
  ],
  async run(call: Call): Promise<undefined> {
    if (call.paths[1] !== undefined && call.has('output')) throw new UsageError('The output is named twice');
    const path = call.paths[1] ?? call.text('output');
    const format = drawingFormat(call, path);
    const options = { tolerance: call.number('tolerance'), segments: call.count('segments', 1) };
    const drawing = await loadDrawing(call.paths[0]);
    const { curves, surfaces } = drawing;
    if (curves.length + surfaces.length === 0)
      throw new DeboorError('INVALID_FILE', 'The drawing has no curves or surfaces, so nothing was written.');
    if (format === 'svg' && curves.some(({ spline }) => spline.dimension === 3))
      warn('SVG has no z; 3D curves are seen from above.');
    await writeOutput(path, [writeDrawing(drawing, format, options)]);
    return undefined;
  },
};
