/** Sizes a canvas to its box, clears it, and gives a context that draws in CSS pixels. */
export function freshContext(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { font: `11px ${getComputedStyle(canvas).fontFamily}`, lineJoin: 'round' });
}

export function strokePath(
  context: CanvasRenderingContext2D,
  points: Iterable<readonly number[]>,
  strokeStyle: string,
  lineWidth: number,
): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  Object.assign(context, { strokeStyle, lineWidth }).stroke();
}
