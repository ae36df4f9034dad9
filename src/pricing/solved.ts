import { runTask } from '../accuracy/task';
import { averagingOf } from '../contracts/asian';
import { PricingError } from '../errors/pricing-error';
import { afterShare, timed, until } from '../errors/time-limit';
import { solveByEngine } from '../engines/select';
import { type Answer, type BoundarySlice, NOW, type Range } from '../solver/method';
import type { Options } from '../request/options';
import { readPoint } from '../request/read-options';
import type { SpotRequest } from '../request/types';
import { asPricingError, FIRST_SOLVE_SHARE, Pricing } from './pricing';
import { Quoter } from './quoter';
import { rangeAround } from './ranges';
import type { Solution, Valuation } from './results';

/** Variances fall into bands of this ratio, each with its own solve. The lowest band reaches down to zero. */
const BAND_RATIO = 2.25;
const LOWEST_BAND = -3;
/** Bands are centred on `v0`, unless it is below this. */
const LEAST_CENTRE = 1e-3;
const ROUGH_TOLERANCE = 1e-2;
const PRICE_ONLY = { greeks: [], greekTolerance: undefined };

/** A request solved over ranges of the spot and time, and over a band around its variance. */
export class Solved {
  readonly valuation: Valuation<number>;
  /** For an Asian, the range of accrued averages that the solution covers. */
  readonly averages: Range | undefined;
  private readonly answer: Answer;
  private readonly quoter: Quoter;
  private readonly variances: Range | undefined;
  private readonly bands = new Map<number, Solved>();
  private history: BoundarySlice[] | undefined;

  constructor(
    readonly request: SpotRequest<number>,
    private readonly options: Options,
    readonly spots: Range,
    readonly times: Range,
    variances?: Range,
  ) {
    const { model, contract } = request;
    const past = contract.type === 'asian' ? averagingOf(contract).past : undefined;
    this.averages = past?.weight ? rangeAround(past.average) : undefined;
    this.variances = variances ?? ('v0' in model ? bandRange(model.v0, bandOf(model.v0, model.v0)) : undefined);
    const pricing = new Pricing(request, options, { spots, times, variances: this.variances, averages: this.averages });
    this.answer = pricing.first(solveByEngine);
    this.valuation = runTask(pricing.withGreeks(this.answer));
    this.quoter = new Quoter(pricing.problem, this.answer.solution);
  }

  /** The quoter that covers a variance. The first read in another band of variances solves that band. */
  quoterAt(variance: number | undefined): Quoter {
    const { variances } = this;
    if (variance === undefined) return this.quoter;
    if (
      variances &&
      typeof variance === 'number' &&
      variance >= variances.min &&
      variance <= variances.max &&
      this.answer.plotStates
    )
      return this.quoter;
    readPoint({ variance });
    const v0 = this.ownVariance('point.variance');
    if (variance === v0) return this.quoter;
    if (this.request.contract.type === 'asian') {
      const message = `point.variance is ${variance}, but an Asian is solved at model.v0 only. Solve again with that v0.`;
      throw new PricingError('unsupported', message, 'point.variance');
    }
    const band = bandOf(v0, variance);
    const range = bandRange(v0, band);
    const solved = this.bands.get(band) ?? this.at(range.max / Math.sqrt(BAND_RATIO), range);
    const { converged, errorEstimate } = solved.valuation;
    // The caller knows the first estimate alone. A band that ran out of time could be far worse, and is not kept.
    const isTimed = this.options.timeLimit !== undefined;
    const isGood = converged || (isTimed ? errorEstimate <= this.valuation.errorEstimate : !this.valuation.converged);
    if (isGood || !isTimed) this.bands.set(band, solved);
    if (isGood) return solved.quoter;
    const message = `At point.variance ${variance} the error estimate is ${errorEstimate}, above the tolerance.`;
    throw new PricingError(
      'limit-exceeded',
      `${message} Raise maxWork, any timeLimit or the tolerance.`,
      'point.variance',
    );
  }

  boundaryAt(variance: number | undefined): BoundarySlice[] {
    try {
      if (variance === undefined || variance === this.ownVariance('slice.variance'))
        return (this.history ??= timed(this.options.timeLimit, () => this.answer.boundaryHistory()));
      // The boundary has a solve of its own, which needs only a rough price to start from.
      const { spot } = this.request.market;
      const rough = { ...this.options, ...PRICE_ONLY, tolerance: undefined, relativeTolerance: ROUGH_TOLERANCE };
      const at = { min: variance, max: variance };
      return timed(rough.timeLimit, () => {
        const solved = until(
          afterShare(FIRST_SOLVE_SHARE),
          () => new Solved(this.requestAt(variance), rough, { min: spot, max: spot }, NOW, at),
        );
        return solved.boundaryAt(undefined);
      });
    } catch (error) {
      throw asPricingError(error, this.request.id);
    }
  }

  grid(): Solution['grid'] {
    const { answer, quoter } = this;
    const spots = answer.plotSpots();
    const variances = answer.plotStates?.slice();
    const axes = [{ name: 'spot', nodes: spots }];
    if (!variances) return { axes, values: spots.map((spot) => quoter.quote(spot, 0).price) };
    const values = new Float64Array(spots.length * variances.length);
    spots.forEach((spot, i) =>
      variances.forEach((variance, j) => (values[i * variances.length + j] = quoter.quote(spot, 0, variance).price)),
    );
    return { axes: [...axes, { name: 'variance', nodes: variances }], values };
  }

  private at(v0: number, variances: Range): Solved {
    const { request, options, spots, times } = this;
    try {
      return timed(
        options.timeLimit,
        () => new Solved(this.requestAt(v0), { ...options, ...PRICE_ONLY }, spots, times, variances),
      );
    } catch (error) {
      throw asPricingError(error, request.id);
    }
  }

  private requestAt(v0: number): SpotRequest<number> {
    const { request } = this;
    return { ...request, model: { ...request.model, v0 } as typeof request.model };
  }

  private ownVariance(path: string): number {
    const { model } = this.request;
    if ('v0' in model) return model.v0;
    throw new PricingError('invalid-input', `${path} has no meaning under the model "${model.type}".`, path);
  }
}

const bandOf = (v0: number, variance: number): number =>
  Math.max(Math.round(Math.log(variance / Math.max(v0, LEAST_CENTRE)) / Math.log(BAND_RATIO)), LOWEST_BAND);

function bandRange(v0: number, band: number): Range {
  const max = Math.max(v0, LEAST_CENTRE) * BAND_RATIO ** (band + 0.5);
  return { min: band === LOWEST_BAND ? 0 : max / BAND_RATIO, max };
}
