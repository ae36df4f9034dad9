import type { Rectangle } from '../types';

/** The pixel in column i and row j is `values[i + width * j]`, and covers the unit square from (i, j). */
export interface GreyImage {
  width: number;
  height: number;
  /** An array or a typed array, on any scale. */
  values: ArrayLike<number>;
}

/**
 * For the image g, minimise the integral of
 * ((z² + eta) |∇u|² + beta (u - g)² + alpha (epsilon |∇z|² + (1 - z)² / (4 epsilon))) / 2. Lengths are in pixels.
 */
export interface SegmentOptions {
  /** Twice the cost of a pixel's length of edge. Default: sqrt(beta) / 2 times the square of a quarter of g's range. */
  alpha?: number;
  /** The image is smoothed over 1 / sqrt(beta) pixels. Default: 0.1. */
  beta?: number;
  /** An edge fades over 2 epsilon pixels to each side. Default: 0.85. */
  epsilon?: number;
  /** The share of the smoothing that is left on an edge. Default: 0.005. */
  eta?: number;
  /** On the relative error in the energy norm, which the estimate overstates. Default: 0.7. */
  tolerance?: number;
  /** For each of u and z. No mesh has more. Default: 200,000. */
  maxUnknowns?: number;
  /** In milliseconds. Then the best result so far comes, with `converged: false`. Default: none. */
  timeLimit?: number;
  /** Told of each alternation on each mesh. */
  onAlternation?: (state: { unknowns: number; alternation: number; energy: number }) => void;
}

export interface Segmentation {
  /** u at the pixels' centres, in the image's order. */
  readonly smoothed: Float64Array;
  /** 1 - z at the pixels' centres: near 1 on an edge, and near 0 away from any. */
  readonly edges: Float64Array;
  /** For x from 0 to the width, and y from 0 to the height. */
  smoothedAt(x: number, y: number): number;
  edgeAt(x: number, y: number): number;
  /** Of a local minimum: the energy is not convex. */
  readonly energy: number;
  readonly mesh: readonly Rectangle[];
  /** The larger of the relative errors that the mesh leaves in u and in z, each with the other held. */
  readonly errorEstimate: number;
  /** Whether `errorEstimate` is within the tolerance, and the alternation has settled. */
  readonly converged: boolean;
  /** The last mesh's `unknowns`, and the counts of all `meshes` and `alternations`. */
  readonly diagnostics: { unknowns: number; meshes: number; alternations: number };
}
