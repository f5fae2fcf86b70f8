// The public types of release 0.1.0. Never edit them to make a check pass: programs were written against them.
// Classes stand for today's, so that they may gain members.
import type * as core from 'deboor';
import type { Basis, DeboorError, NewtonForm, Spline, StreamingFitter, Surface } from 'deboor';
import type * as gpu from 'deboor/gpu';
import type { BasisTable, Batch, Gpu, SplineShader, SurfaceGrid } from 'deboor/gpu';
import type * as io from 'deboor/io';
import type * as three from 'deboor/three';
import type { SplineControls, SplineLines, SplinePath, SurfaceControls, SurfaceMesh } from 'deboor/three';
import type {
  Box3,
  Camera,
  ColorRepresentation,
  Controls,
  Curve,
  CurveJSON,
  LOD,
  Material,
  Mesh,
  Raycaster,
  Intersection as RayHit,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import type { WebGPURenderer } from 'three/webgpu';

export interface CoreValues {
  Basis: new (init: BasisInit) => Basis;
  DeboorError: new (code: ErrorCode, message: string, options?: ErrorOptions) => DeboorError;
  Spline: new (init: SplineInit) => Spline;
  Surface: new (init: SurfaceInit) => Surface;
  evaluate: <Out extends Floats = Float64Array<ArrayBuffer>>(
    spline: Spline,
    samples: Samples,
    options?: EvaluateOptions & { out?: Out },
  ) => Out;
  evaluateSurface: <Out extends Floats = Float64Array<ArrayBuffer>>(
    surface: Surface,
    uSamples: Samples,
    vSamples: Samples,
    options?: EvaluateSurfaceOptions & { out?: Out },
  ) => Out;
  surfaceNormals: (
    surface: Surface,
    uSamples: Samples,
    vSamples: Samples,
    options?: Pick<SurfaceOptions, 'outside'>,
  ) => Float64Array;
  stream: (spline: Spline, samples: Samples, options?: StreamOptions) => AsyncGenerator<Chunk<Float64Array>>;
  tabulate: (basis: Basis, samples: Samples, options?: TabulateOptions & { out?: Tabulation }) => Tabulation;
  approximate: (points: Points, options: DataOptions & { tolerance: number; degree?: number }) => Spline;
  parametersFor: (points: Points, options?: DataOptions & { closed?: boolean }) => Float64Array;
  bendingEnergy: (spline: Spline, options?: { derivative?: number }) => number;
  interpolateFreeKnots: (
    values: Points,
    options: DataOptions & { degree?: number },
  ) => { spline: Spline; iterations: number };
  interpolate: (points: Points, options?: InterpolateOptions) => Spline;
  leastSquares: (points: Points, basis: Basis, options?: LeastSquaresOptions) => Spline;
  projectFunction: (f: Sampled, basis: Basis, options?: { nodes?: number }) => Spline;
  catmullRom: (points: Points, options?: DataOptions & { closed?: boolean }) => Spline;
  interpolateHermite: (points: Points, derivatives: Points, options?: DataOptions) => Spline;
  interpolateMonotone: (points: Points, options?: DataOptions) => Spline;
  localLeastSquares: (points: Points, basis: Basis, options?: DataOptions & { weights?: ArrayLike<number> }) => Spline;
  cauchyBound: (parameters: ArrayLike<number>, derivativeBound: number, options?: { at?: number }) => number;
  dividedDifferences: (values: Points, options: NodeOptions) => number[][];
  hermitePolynomial: (derivatives: ArrayLike<Points>, options: Pick<NodeOptions, 'parameters'>) => Spline;
  lagrangeForm: (values: Points, options: NodeOptions) => { at(t: number): number[]; toSpline(): Spline };
  newtonForm: (values: Points, options: NodeOptions) => NewtonForm;
  orthogonalPolynomials: (count: number, options?: WeightOptions) => OrthogonalPolynomials;
  quadrature: (count: number, options?: WeightOptions & { rule?: RuleName }) => Rule;
  quasiInterpolate: (f: Sampled, basis: Basis, method?: QuasiMethod) => Spline;
  crossValidatedLambda: (points: Points, options?: Omit<PSplineOptions, 'lambda'> & { basis?: Basis }) => number;
  pSpline: (points: Points, basis: Basis, options?: PSplineOptions) => Spline;
  smooth: (points: Points, options?: SmoothOptions) => Spline;
  StreamingFitter: new (options?: { degree?: number; samplesPerSpan?: number }) => StreamingFitter;
  interpolateSurface: (points: ArrayLike<Points>, options?: { u?: WayOptions; v?: WayOptions }) => Surface;
  loft: (curves: readonly Spline[], options?: WayOptions) => Surface;
  bounds: (spline: Spline) => Box;
  isClosed: (spline: Spline, options?: { tolerance?: number }) => boolean;
  closestPoint: (spline: Spline, point: ArrayLike<number>, options?: { from?: number; to?: number }) => ClosestPoint;
  curvature: (spline: Spline, t: number, options?: { side?: Side; signed?: boolean }) => number;
  tangent: (spline: Spline, t: number, options?: { side?: Side }) => number[];
  torsion: (spline: Spline, t: number, options?: { side?: Side }) => number;
  flatten: (spline: Spline, options: { tolerance: number }) => Polyline;
  frames: (spline: Spline, samples: Samples, options?: FrameOptions) => Frames;
  integrate: (spline: Spline, options?: { from?: number; to?: number }) => number[];
  intersect: (a: Spline, b: Spline, options?: { tolerance?: number }) => Intersection[];
  selfIntersections: (spline: Spline, options?: { tolerance?: number }) => Intersection[];
  arcLength: (spline: Spline, options?: { from?: number; to?: number; tolerance?: number }) => number;
  evenlySpaced: (spline: Spline, options: { count: number; tolerance?: number }) => Polyline;
  parameterAtLength: (spline: Spline, length: number, options?: { tolerance?: number }) => number;
  offset: (spline: Spline, distance: number, options: { tolerance: number }) => Spline;
  pull: (spline: Spline, t: number, target: ArrayLike<number>, options?: { fixed?: ArrayLike<number> }) => Spline;
  intersectPlane: (
    spline: Spline,
    plane: { point: ArrayLike<number>; normal: ArrayLike<number> },
    options?: { tolerance?: number },
  ) => PlaneIntersection[];
  roots: (spline: Spline, options?: { value?: number; tolerance?: number }) => number[];
  arc: (options: CircleOptions & Pick<EllipseOptions, 'startAngle' | 'endAngle'>) => Spline;
  circle: (options: CircleOptions) => Spline;
  ellipse: (options: EllipseOptions) => Spline;
  line: (from: ArrayLike<number>, to: ArrayLike<number>) => Spline;
  polyline: (points: Points, options?: { closed?: boolean; dimension?: number }) => Spline;
  extrude: (curve: Spline, vector: ArrayLike<number>) => Surface;
  revolve: (curve: Spline, options: RevolveOptions) => Surface;
  transform: (spline: Spline, matrix: ArrayLike<ArrayLike<number>>) => Spline;
  add: (a: Spline, b: Spline, factor?: number) => Spline;
  multiply: (a: Spline, b: Spline) => Spline;
  blossom: (spline: Spline, parameters: ArrayLike<number>, options?: { at?: number }) => number[];
  deBoorTriangle: (spline: Spline, t: number) => { first: number; levels: TriangleLevel[] };
  basisFromBreakpoints: (breakpoints: ArrayLike<number>, options: BreakpointOptions) => Basis;
  antiderivative: (spline: Spline) => Spline;
  derivative: (spline: Spline, order?: number) => Spline;
  clamp: (spline: Spline) => Spline;
  split: (spline: Spline, t: number) => [Spline, Spline];
  toBeziers: (spline: Spline) => Spline[];
  trim: (spline: Spline, from: number, to: number) => Spline;
  elevateDegree: (spline: Spline, by?: number) => Spline;
  insertionSteps: (spline: Spline, t: number, times?: number) => InsertionStep[];
  insertKnot: (spline: Spline, t: number, times?: number) => Spline;
  refineKnots: (spline: Spline, knots: ArrayLike<number>) => Spline;
  refinementMatrix: (basis: Basis, knots: ArrayLike<number>) => RefinementMatrix & { basis: Basis };
  join: (splines: readonly Spline[], options?: { tolerance?: number }) => Spline;
  cardinalBSpline: (degree: number) => Spline;
  fromPolynomial: (coefficients: Points, basis: Basis, options?: { center?: number }) => Spline;
  grevilleAbscissae: (basis: Basis) => Float64Array;
  fromPiecewisePolynomial: (form: PiecewisePolynomial<Points>) => Spline;
  fromTruncatedPowers: (form: TruncatedPowers) => Spline;
  toPiecewisePolynomial: (spline: Spline) => PiecewisePolynomial;
  toTruncatedPowers: (spline: Spline) => TruncatedPowers;
  reduceDegree: (spline: Spline, options: { tolerance: number; by?: number }) => Reduction & { reduced: number };
  removeKnot: (
    spline: Spline,
    t: number,
    options: { tolerance: number; times?: number },
  ) => Reduction & { removed: number };
  reverse: (spline: Spline) => Spline;
  withDomain: (spline: Spline, from: number, to: number) => Spline;
  verifySameShape: (a: Spline, b: Spline) => number;
  elevateSurfaceDegree: (surface: Surface, way: Way, by?: number) => Surface;
  insertSurfaceKnot: (surface: Surface, way: Way, t: number, times?: number) => Surface;
  isocurve: (surface: Surface, at: { u: number } | { v: number }) => Spline;
}

export interface GpuValues {
  createGpu: (options?: GpuOptions) => Promise<Gpu>;
}

export interface IoValues {
  readPoints: (content: FileContent, options?: ReadPointsOptions) => PointTable;
  readDrawing: (content: FileContent, options?: ReadOptions) => Drawing;
  writeDrawing: (drawing: Partial<Drawing>, format: Format, options?: WriteOptions) => string;
}

export interface ThreeValues {
  splineFromCurve: (curve: AnyCurve) => Spline;
  SplineControls: new (lines: SplineLines, camera: Camera, element?: HTMLElement) => SplineControls;
  SplineLines: new (renderer: Renderer, splines?: readonly Spline[], style?: LineStyle) => SplineLines;
  SplinePath: new (spline?: Spline) => SplinePath;
  SurfaceControls: new (mesh: SurfaceMesh, camera: Camera, element?: HTMLElement) => SurfaceControls;
  SurfaceMesh: new (
    renderer: Renderer,
    surface: Surface,
    options?: { material?: Material; segments?: number },
  ) => SurfaceMesh;
}

/** Each class's members as released, and the class today. */
export interface Classes {
  Basis: [BasisMembers, Basis];
  DeboorError: [DeboorErrorMembers, DeboorError];
  Spline: [SplineMembers, Spline];
  Surface: [SurfaceMembers, Surface];
  NewtonForm: [NewtonFormMembers, NewtonForm];
  StreamingFitter: [StreamingFitterMembers, StreamingFitter];
  BasisTable: [BasisTableMembers, BasisTable];
  Batch: [BatchMembers, Batch];
  Gpu: [GpuMembers, Gpu];
  SplineShader: [SplineShaderMembers, SplineShader];
  SurfaceGrid: [SurfaceGridMembers, SurfaceGrid];
  SplineControls: [SplineControlsMembers, SplineControls];
  SplineLines: [SplineLinesMembers, SplineLines];
  SplinePath: [SplinePathMembers, SplinePath];
  SurfaceControls: [SurfaceControlsMembers, SurfaceControls];
  SurfaceMesh: [SurfaceMeshMembers, SurfaceMesh];
}

/** What classes extend. */
export interface Bases {
  DeboorError: [Error, DeboorError];
  SplineControls: [Controls<SplineControlsEvents, Camera>, SplineControls];
  SplineLines: [LOD, SplineLines];
  SplinePath: [Curve<Vector3>, SplinePath];
  SurfaceControls: [Controls<SurfaceControlsEvents, Camera>, SurfaceControls];
  SurfaceMesh: [Mesh, SurfaceMesh];
}

/** Types that programs write values of, as released and today. */
export interface Arguments {
  BasisInit: [BasisInit, core.BasisInit];
  StreamOptions: [StreamOptions, core.StreamOptions];
  EvaluateOptions: [EvaluateOptions, core.EvaluateOptions];
  TabulateOptions: [TabulateOptions, core.TabulateOptions];
  Outside: [Outside, core.Outside];
  Side: [Side, core.Side];
  ErrorCode: [ErrorCode, core.ErrorCode];
  Samples: [Samples, core.Samples];
  AtOptions: [AtOptions, core.AtOptions];
  SplineInit: [SplineInit, core.SplineInit];
  SurfaceInit: [SurfaceInit, core.SurfaceInit];
  SurfaceOptions: [SurfaceOptions, core.SurfaceOptions];
  EvaluateSurfaceOptions: [EvaluateSurfaceOptions, core.EvaluateSurfaceOptions];
  DataOptions: [DataOptions, core.DataOptions];
  Parametrisation: [Parametrisation, core.Parametrisation];
  EndCondition: [EndCondition, core.EndCondition];
  InterpolateOptions: [InterpolateOptions, core.InterpolateOptions];
  LeastSquaresOptions: [LeastSquaresOptions, core.LeastSquaresOptions];
  WeightOptions: [WeightOptions, core.WeightOptions];
  LocalMethod: [LocalMethod, core.LocalMethod];
  QuasiMethod: [QuasiMethod, core.QuasiMethod];
  PSplineOptions: [PSplineOptions, core.PSplineOptions];
  SmoothOptions: [SmoothOptions, core.SmoothOptions];
  WayOptions: [WayOptions, core.WayOptions];
  FrameOptions: [FrameOptions, core.FrameOptions];
  CircleOptions: [CircleOptions, core.CircleOptions];
  EllipseOptions: [EllipseOptions, core.EllipseOptions];
  RevolveOptions: [RevolveOptions, core.RevolveOptions];
  BreakpointOptions: [BreakpointOptions, core.BreakpointOptions];
  BatchSamples: [BatchSamples, gpu.BatchSamples];
  BufferSamples: [BufferSamples, gpu.BufferSamples];
  GpuOptions: [GpuOptions, gpu.GpuOptions];
  VerifyOptions: [VerifyOptions, gpu.VerifyOptions];
  ShaderOptions: [ShaderOptions, gpu.ShaderOptions];
  UploadSurfaceOptions: [UploadSurfaceOptions, gpu.UploadSurfaceOptions];
  ReadPointsOptions: [ReadPointsOptions, io.ReadPointsOptions];
  ReadOptions: [ReadOptions, io.ReadOptions];
  Format: [Format, io.Format];
  WriteOptions: [WriteOptions, io.WriteOptions];
  LineStyle: [LineStyle, three.LineStyle];
}

/** Types that programs read values of. */
export interface Results {
  Chunk: [Chunk<Float64Array>, core.Chunk<Float64Array>];
  Tabulation: [Tabulation, core.Tabulation];
  OrthogonalPolynomials: [OrthogonalPolynomials, core.OrthogonalPolynomials];
  ClosestPoint: [ClosestPoint, core.ClosestPoint];
  Polyline: [Polyline, core.Polyline];
  Frames: [Frames, core.Frames];
  Intersection: [Intersection, core.Intersection];
  PlaneIntersection: [PlaneIntersection, core.PlaneIntersection];
  TriangleLevel: [TriangleLevel, core.TriangleLevel];
  RefinementMatrix: [RefinementMatrix, core.RefinementMatrix];
  InsertionStep: [InsertionStep, core.InsertionStep];
  PiecewisePolynomial: [PiecewisePolynomial, core.PiecewisePolynomial];
  TruncatedPowers: [TruncatedPowers, core.TruncatedPowers];
  Reduction: [Reduction, core.Reduction];
  Verdict: [Verdict, gpu.Verdict];
  AdapterDescription: [AdapterDescription, gpu.AdapterDescription];
  Drawing: [Drawing, io.Drawing];
  DrawingCurve: [DrawingCurve, io.DrawingCurve];
  DrawingSurface: [DrawingSurface, io.DrawingSurface];
  PointTable: [PointTable, io.PointTable];
  SplineControlsEvents: [SplineControlsEvents, three.SplineControlsEvents];
  SplineHit: [SplineHit, three.SplineHit];
  SurfaceControlsEvents: [SurfaceControlsEvents, three.SurfaceControlsEvents];
}

type BasisMembers = {
  readonly degree: number;
  readonly knots: Float64Array;
  readonly size: number;
  readonly domain: readonly [number, number];
  readonly periodic: boolean;
};
type DeboorErrorMembers = {
  readonly name: 'DeboorError';
  readonly code: core.ErrorCode;
};
type SplineMembers = {
  readonly basis: Basis;
  readonly degree: number;
  readonly knots: Float64Array;
  readonly domain: readonly [number, number];
  readonly periodic: boolean;
  readonly dimension: number;
  readonly points: Float64Array;
  readonly weights: Float64Array | undefined;
  at: (t: number, options?: AtOptions) => number[];
};
type SurfaceMembers = {
  readonly u: Basis;
  readonly v: Basis;
  readonly dimension: number;
  readonly points: Float64Array;
  readonly weights: Float64Array | undefined;
  at: (u: number, v: number, options?: SurfaceOptions) => number[];
  normal: (u: number, v: number, options?: Pick<SurfaceOptions, 'outside'>) => number[];
};
type NewtonFormMembers = {
  readonly nodes: readonly number[];
  readonly coefficients: readonly number[][];
  add: (t: number, value: number | ArrayLike<number>) => NewtonForm;
  at: (t: number) => number[];
  toSpline: () => Spline;
};
type StreamingFitterMembers = {
  push: (t: number, point: number | ArrayLike<number>) => Spline | undefined;
  tail: () => Spline | undefined;
};
type BasisTableMembers = {
  readonly values: GPUBuffer;
  readonly first: GPUBuffer;
  encode: (encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor) => void;
  read: () => Promise<Tabulation<Float32Array>>;
  dispose: () => void;
};
type BatchMembers = {
  readonly output: GPUBuffer;
  readonly offsets: readonly number[];
  encode: (encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor) => void;
  update: (index: number, spline: Spline) => void;
  read: () => Promise<Float32Array<ArrayBuffer>>;
  dispose: () => void;
};
type GpuMembers = {
  readonly device: GPUDevice;
  readonly adapter: AdapterDescription;
  evaluate: (spline: Spline, samples: Samples, options?: EvaluateOptions) => Promise<Float32Array<ArrayBuffer>>;
  stream: (spline: Spline, samples: Samples, options?: StreamOptions) => AsyncGenerator<Chunk<Float32Array>>;
  tabulate: (basis: Basis, samples: Samples, options?: TabulateOptions) => Promise<Tabulation<Float32Array>>;
  verify: (spline: Spline, samples: Samples, options?: VerifyOptions) => Promise<Verdict>;
  upload: (splines: readonly Spline[], samples: BatchSamples, options?: EvaluateOptions) => Batch;
  uploadBasis: (basis: Basis, samples: Samples, options?: TabulateOptions) => BasisTable;
  shader: (spline: Spline, options?: ShaderOptions) => SplineShader;
  evaluateSurface: (
    surface: Surface,
    uSamples: Samples,
    vSamples: Samples,
    options?: EvaluateSurfaceOptions,
  ) => Promise<Float32Array<ArrayBuffer>>;
  verifySurface: (
    surface: Surface,
    uSamples: Samples,
    vSamples: Samples,
    options?: EvaluateSurfaceOptions & Pick<VerifyOptions, 'result'>,
  ) => Promise<Verdict>;
  uploadSurface: (
    surface: Surface,
    uSamples: Samples,
    vSamples: Samples,
    options?: UploadSurfaceOptions,
  ) => SurfaceGrid;
  dispose: () => void;
};
type SplineShaderMembers = {
  readonly code: string;
  readonly buffer: GPUBuffer;
  update: (spline: Spline) => void;
  dispose: () => void;
};
type SurfaceGridMembers = {
  readonly output: GPUBuffer;
  readonly normals: GPUBuffer | undefined;
  encode: (encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor) => void;
  update: (surface: Surface) => void;
  read: (buffer?: 'output' | 'normals') => Promise<Float32Array<ArrayBuffer>>;
  dispose: () => void;
};
type SplineControlsMembers = PointControls & {
  readonly lines: SplineLines;
  keepsPlanar: boolean;
  index: number;
  readonly spline: Spline | undefined;
  readonly points: Vector3[];
};
type SplineLinesMembers = {
  readonly renderer: Renderer;
  readonly backend: 'gpu' | 'cpu';
  opacity: number;
  depthTest: boolean;
  readonly splines: readonly Spline[];
  setSplines: (splines: readonly Spline[], style?: (index: number) => LineStyle) => void;
  setSpline: (index: number, spline: Spline) => void;
  setStyle: (index: number, style: LineStyle) => void;
  getBounds: (target?: Box3) => Box3;
  pick: (pointer: { x: number; y: number }, camera: Camera, radius?: number) => SplineHit | undefined;
  raycast: (raycaster: Raycaster, intersects: RayHit[]) => void;
  update: (camera: Camera) => void;
  copy: (source: SplineLines) => SplineLines;
  clone: () => SplineLines;
  dispose: () => void;
};
type SplinePathMembers = {
  readonly type: 'SplinePath';
  spline: Spline;
  getPoint: (t: number, target?: Vector3) => Vector3;
  getTangent: (t: number, target?: Vector3) => Vector3;
  getLength: () => number;
  getLengths: (divisions?: number) => number[];
  getUtoTmapping: (u: number, distance?: number | null) => number;
  computeFrenetFrames: (segments: number, closed?: boolean) => Record<'tangents' | 'normals' | 'binormals', Vector3[]>;
  copy: (source: SplinePath) => SplinePath;
  toJSON: () => CurveJSON & { spline: SplineInit };
  fromJSON: (json: CurveJSON & { spline: SplineInit }) => SplinePath;
};
type SurfaceControlsMembers = PointControls & {
  readonly mesh: SurfaceMesh;
  readonly points: Vector3[];
};
type SurfaceMeshMembers = {
  readonly renderer: Renderer;
  readonly backend: 'gpu' | 'cpu';
  surface: Surface;
  raycast: (raycaster: Raycaster, intersects: RayHit[]) => void;
  clone: () => SurfaceMesh;
  dispose: () => void;
};

type BasisInit = { degree: number; knots: ArrayLike<number>; periodic?: boolean };
type Chunk<Values> = { start: number; count: number; values: Values; progress: number };
type StreamOptions = EvaluateOptions & { start?: number; end?: number; chunkSize?: number; signal?: AbortSignal };
type EvaluateOptions = TabulateOptions & { origin?: ArrayLike<number> };
type TabulateOptions = { derivative?: number; outside?: Outside };
type Outside = 'clamp' | 'extend' | 'wrap' | 'zero';
type Side = 'left' | 'right';
type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_DEGREE'
  | 'INVALID_POINTS'
  | 'INVALID_KNOTS'
  | 'INVALID_WEIGHTS'
  | 'INVALID_SAMPLES'
  | 'INVALID_PARAMETERS'
  | 'TOO_FEW_POINTS'
  | 'SINGULAR'
  | 'INVALID_OPTION'
  | 'INVALID_FILE'
  | 'OUTSIDE_DOMAIN'
  | 'TOLERANCE_TOO_SMALL'
  | 'NOT_CONNECTED'
  | 'DEGENERATE'
  | 'NO_SOLUTION'
  | 'NOT_CONVERGED'
  | 'OVERFLOW'
  | 'TOO_LARGE'
  | 'UNSUPPORTED'
  | 'NO_ADAPTER'
  | 'DEVICE_LOST'
  | 'GPU_FAILURE'
  | 'DISPOSED';
type Samples = { count: number; from?: number; to?: number } | ArrayLike<number>;
type AtOptions = { derivative?: number; side?: Side; outside?: Outside };
type SplineInit = {
  degree: number;
  points: Points;
  knots?: ArrayLike<number>;
  weights?: ArrayLike<number>;
  dimension?: number;
  periodic?: boolean;
};
type Points = ArrayLike<ArrayLike<number>> | ArrayLike<number>;
type SurfaceInit = {
  u: Basis;
  v: Basis;
  points: ArrayLike<Points> | ArrayLike<number>;
  weights?: ArrayLike<ArrayLike<number>> | ArrayLike<number>;
  dimension?: number;
};
type SurfaceOptions = { derivative?: readonly [number, number]; outside?: Exclude<Outside, 'zero'> };
type Floats = Float64Array | Float32Array;
type EvaluateSurfaceOptions = SurfaceOptions & { origin?: ArrayLike<number> };
type Tabulation<Values = Float64Array> = { first: Uint32Array; values: Values };
type DataOptions = { parameters?: Parametrisation; dimension?: number };
type Parametrisation = ArrayLike<number> | 'chord' | 'centripetal' | 'uniform';
type EndCondition = readonly [derivative: number, value: number | ArrayLike<number>];
type InterpolateOptions = DataOptions & {
  degree?: number;
  ends?: 'not-a-knot' | 'natural' | 'periodic' | { start?: readonly EndCondition[]; end?: readonly EndCondition[] };
  knots?: ArrayLike<number>;
};
type LeastSquaresOptions = DataOptions & { weights?: ArrayLike<number>; fixEnds?: boolean };
type Sampled = (t: number, derivative: number) => number | ArrayLike<number>;
type NodeOptions = { parameters: ArrayLike<number>; dimension?: number };
type OrthogonalPolynomials = Recurrence & { at(x: number): number[] };
type Recurrence = { alpha: number[]; beta: number[] };
type WeightOptions = {
  from?: number;
  to?: number;
  weight?: { alpha: number; beta: number } | ((x: number, fromStart: number, toEnd: number) => number);
};
type RuleName = 'gauss' | 'radau-left' | 'radau-right' | 'lobatto';
type Rule = { nodes: Float64Array; weights: Float64Array };
type LocalMethod = {
  interval(index: number, basis: Basis): readonly [number, number];
  fit(f: (t: number, derivative?: number) => number[], local: Basis): Spline;
};
type QuasiMethod =
  | 'schoenberg'
  | 'linear'
  | 'quadratic'
  | 'cubic'
  | 'de-boor-fix'
  | 'points'
  | 'moments'
  | { name: 'de-boor-fix'; r?: number; at?: (index: number) => number }
  | { name: 'points'; r?: number }
  | LocalMethod;
type PSplineOptions = SmoothOptions & { differences?: number };
type SmoothOptions = DataOptions & { lambda?: number; weights?: ArrayLike<number> };
type WayOptions = Pick<InterpolateOptions, 'degree' | 'parameters' | 'knots'> & {
  ends?: 'not-a-knot' | 'natural' | 'periodic';
};
type Box = { min: number[]; max: number[] };
type ClosestPoint = { t: number; point: number[]; distance: number };
type Polyline = { parameters: Float64Array; points: Float64Array };
type FrameOptions = { normal?: ArrayLike<number>; closed?: boolean; tolerance?: number };
type Frames = { tangents: Float64Array; normals: Float64Array; binormals: Float64Array };
type Intersection = { t: number; u: number; point: number[]; overlap?: 'start' | 'end' };
type PlaneIntersection = { t: number; point: number[]; overlap?: 'start' | 'end' };
type CircleOptions = { center?: ArrayLike<number>; radius: number; normal?: ArrayLike<number> };
type EllipseOptions = {
  center: ArrayLike<number>;
  xAxis: ArrayLike<number>;
  yAxis: ArrayLike<number>;
  startAngle?: number;
  endAngle?: number;
};
type RevolveOptions = Pick<EllipseOptions, 'startAngle' | 'endAngle'> & {
  axis: ArrayLike<number>;
  center?: ArrayLike<number>;
};
type TriangleLevel = { points: number[][]; ratios: number[]; weights?: number[] };
type BreakpointOptions = { degree: number; smoothness?: number | ArrayLike<number>; periodic?: boolean };
type RefinementMatrix = {
  readonly rows: number;
  readonly columns: number;
  readonly width: number;
  readonly first: Uint32Array;
  readonly values: Float64Array;
};
type InsertionStep = { spline: Spline; cuts: { index: number; from: number; ratio: number }[] };
type PiecewisePolynomial<Coefficients = number[][]> = {
  breakpoints: number[];
  coefficients: Coefficients[];
  denominators?: number[][];
};
type TruncatedPowers = {
  degree: number;
  domain: readonly [number, number];
  terms: { knot: number; power: number; coefficient: number[] }[];
};
type Reduction = { spline: Spline; error: number };
type Way = 'u' | 'v';
type BatchSamples = Samples | BufferSamples | ((spline: Spline, index: number) => Samples | BufferSamples);
type BufferSamples = { buffer: GPUBuffer; count: number; offset?: number };
type Verdict = { ok: boolean; maxError: number; bound: number; worstIndex: number };
type GpuOptions = { device?: GPUDevice; workgroupSize?: number; tileSize?: number };
type AdapterDescription = { readonly name: string; readonly isSoftware: boolean };
type VerifyOptions = EvaluateOptions & { result?: ArrayLike<number> };
type ShaderOptions = EvaluateOptions & { name?: string; group?: number; binding?: number };
type UploadSurfaceOptions = EvaluateSurfaceOptions & { normals?: boolean };
type Drawing = { curves: DrawingCurve[]; surfaces: DrawingSurface[]; unit?: string; warnings: string[] };
type DrawingCurve = Labels & { spline: Spline };
type Labels = { name?: string; layer?: string };
type DrawingSurface = Labels & { surface: Surface };
type PointTable = { points: number[][]; warnings: string[] };
type ReadPointsOptions = ReadOptions & {
  delimiter?: (typeof DELIMITERS)[number];
  decimal?: DecimalMark;
  columns?: readonly (number | string)[];
};
type ReadOptions = { name?: string };
declare const DELIMITERS: readonly ['\t', ';', '|', ',', ' '];
type DecimalMark = '.' | ',';
type FileContent = string | ArrayBuffer | ArrayBufferView;
type Format = (typeof FORMATS)[number];
declare const FORMATS: readonly ['json', 'dxf', 'svg', 'obj', 'stl'];
type WriteOptions = MeshOptions;
type MeshOptions = { tolerance?: number; segments?: number };
type AnyCurve = Curve<Vector2> | Curve<Vector3>;
interface PointControls {
  axis: 'x' | 'y' | 'z' | null;
  snap: ((point: Vector3) => void) | null;
  readonly points: Vector3[];
  selection: readonly number[];
  visible: boolean;
  readonly isDragging: boolean;
  setColors: (colors: Partial<HandleColors>) => void;
  update: () => void;
  connect: (element: HTMLElement) => void;
  disconnect: () => void;
  dispose: () => void;
  cancelDrag: () => void;
  pointAt: (event: MouseEvent) => number;
}
type PointControlsEvents = { change: object; select: object; dragstart: object; dragend: { cancelled: boolean } };
type HandleColors = { line: ColorRepresentation; fill: ColorRepresentation; selected: ColorRepresentation };
type SplineControlsEvents = PointControlsEvents & { edit: { index: number; spline: Spline } };
type Renderer = WebGPURenderer | WebGLRenderer;
type LineStyle = { color?: ColorRepresentation; width?: number };
type SplineHit = { index: number; t: number; point: Vector3 };
type SurfaceControlsEvents = PointControlsEvents & { edit: { surface: Surface } };
