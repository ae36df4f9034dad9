import { PricingError } from '../../errors/pricing-error';
import { timed, unconverge } from '../../errors/time-limit';
import { obstacleKernels } from '../../wasm/obstacle';
import { between, callable } from '../../request/shapes/settings';
import { invalid } from '../../request/invalid';
import { fields, optional } from '../../request/shapes/fields';
import { read } from '../../request/shapes/shape';
import { rounded } from '../../request/wording';
import { DEFAULTS } from '../adapt/adapt';
import { meshOptions } from '../shapes';
import { inside } from '../solution';
import { Alternation, type Settings } from './alternate';
import { atPixels } from './bilinear';
import { meshOver, MOST_GREY, readImage, type UnitImage } from './image';
import type { GreyImage, Segmentation, SegmentOptions } from './types';

/** By default a step of this share of the range costs as much smoothed, step² sqrt(beta) / 4, as cut, alpha / 2. */
const FAINTEST_EDGE = 0.25;
/** The least alpha, as a share of the square of the image's range. Below it, rounding in u would make edges. */
const LEAST_ALPHA = 1e-12;
/** Above it no edge is made either, but rounding in z would show in the energy. */
const MOST_ALPHA = 1e16;

const optionsShape = fields<SegmentOptions>({
  alpha: optional(between(MOST_GREY ** -2, MOST_GREY ** 2)),
  beta: optional(between(1e-6, 1e6)),
  epsilon: optional(between(1e-2, 1e3)),
  eta: optional(between(1e-6, 1)),
  tolerance: optional(between(1e-6, 1)),
  maxUnknowns: meshOptions.maxUnknowns,
  timeLimit: meshOptions.timeLimit,
  onAlternation: callable(),
});

/** For the image scaled to run from 0 to 1. */
function settingsOf(valid: SegmentOptions, { range }: UnitImage): Settings {
  const { beta = 0.1, epsilon = 0.85, eta = 0.005, tolerance = 0.7, maxUnknowns = DEFAULTS.maxUnknowns } = valid;
  const alpha = valid.alpha === undefined ? (FAINTEST_EDGE ** 2 * Math.sqrt(beta)) / 2 : valid.alpha / range ** 2;
  if (alpha < LEAST_ALPHA)
    throw invalid('options.alpha', `must be at least ${rounded(LEAST_ALPHA * range ** 2)} for this range of greys.`);
  const onAlternation: Settings['onAlternation'] = (state) =>
    valid.onAlternation?.({ ...state, energy: state.energy * range ** 2 });
  return { alpha: Math.min(alpha, MOST_ALPHA), beta, epsilon, eta, tolerance, maxUnknowns, onAlternation };
}

/**
 * Finds the edges of a grey image and smooths it between them, by the Ambrosio-Tortorelli energy.
 * @throws {PricingError} if the image or an option is invalid.
 */
export function segment(image: GreyImage, options: SegmentOptions = {}): Segmentation {
  const valid = read(optionsShape, options, 'options');
  return timed(valid.timeLimit, () => segmented(readImage(image), valid), unconverge);
}

function segmented(unit: UnitImage, options: SegmentOptions): Segmentation {
  const { width, height, least, range } = unit;
  const settings = settingsOf(options, unit);
  const first = meshOver(unit);
  if (first.unknowns > settings.maxUnknowns) {
    const path = 'options.maxUnknowns';
    throw new PricingError('limit-exceeded', `${path} must be at least ${first.unknowns} for this image.`, path);
  }
  const outcome = obstacleKernels.use((arena) => new Alternation(arena, unit, first, settings).run());
  const {
    fields: { u, z },
    energy,
    error,
    converged,
    meshes,
    alternations,
  } = outcome;
  const { mesh } = u;
  // The true u stays within the image's range, so cutting off an overshoot can only lower the error.
  const share = (value: number): number => Math.max(0, Math.min(value, 1));
  const greyOf = (value: number): number => least + range * share(value);
  const edgeOf = (value: number): number => share(1 - value);
  return {
    smoothed: atPixels(u, width, height).map(greyOf),
    edges: atPixels(z, width, height).map(edgeOf),
    smoothedAt: inside(mesh, (x, y) => greyOf(u.value(x, y))),
    edgeAt: inside(mesh, (x, y) => edgeOf(z.value(x, y))),
    energy: energy * range ** 2,
    mesh: mesh.cells.map(({ x, y, size }) => ({ x: { min: x, max: x + size }, y: { min: y, max: y + size } })),
    errorEstimate: error,
    converged,
    diagnostics: { unknowns: mesh.unknowns, meshes, alternations },
  };
}
