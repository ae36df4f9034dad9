// The parameters that a calibration moves, as the optimiser's unknowns.
import { PricingError } from '../errors/pricing-error';
import { clamp } from '../numerics/floats';
import { invalid } from '../request/invalid';
import { model as modelShape } from '../request/schema/model';
import { fields, optional } from '../request/shapes/fields';
import { notOneOf } from '../request/shapes/scalars';
import { between } from '../request/shapes/settings';
import { read } from '../request/shapes/shape';
import type { Model } from '../request/types';
import { alternatives, mustBe, show } from '../request/wording';
import type { CalibrationSettings } from './types';

type Numbers = Record<string, number>;

const MODELS: readonly Model['type'][] = ['heston', 'bates', 'merton', 'kou', 'svcj'];

/** The usual bounds. They are wider than fits need, and keep clear of the corners where transforms hardly decay. */
const RANGES: Record<string, readonly [min: number, max: number]> = {
  volatility: [5e-3, 5],
  v0: [1e-5, 25],
  kappa: [1e-3, 200],
  theta: [1e-5, 25],
  volOfVol: [1e-3, 10],
  correlation: [-0.995, 0.995],
  'jumps.intensity': [1e-4, 200],
  'jumps.mean': [-2, 2],
  'jumps.stdDev': [1e-3, 2],
  'jumps.upProbability': [0, 1],
  'jumps.upRate': [1.1, 1e3],
  'jumps.downRate': [0.2, 1e3],
  'jumps.varianceMean': [1e-5, 4],
  'jumps.slope': [-20, 20],
};

/** Jumps have several local minima, and these are a second start for them. */
const USUAL_JUMPS: Partial<Numbers> = { 'jumps.intensity': 0.5, 'jumps.mean': -0.05, 'jumps.stdDev': 0.2 };

const anyNumber = optional(between(-1e6, 1e6));
const boundsShape = fields<{ min?: number; max?: number }>({ min: anyNumber, max: anyNumber });

export class Parameters {
  readonly start: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  private readonly model: Model<number>;
  private readonly free: string[];
  private readonly ranges: [min: number, max: number][] = [];

  constructor(start: unknown, { fixed = [], bounds = {} }: CalibrationSettings) {
    const model = (this.model = read(modelShape, start, 'start') as Model<number>);
    if (!MODELS.includes(model.type)) {
      const advice = model.type === 'local-volatility' ? ' Use fitSurface for a local volatility.' : '';
      const message = `start.type is ${show(model.type)}, but calibrate takes ${alternatives(MODELS)}.${advice}`;
      throw new PricingError('unsupported', message, 'start.type');
    }
    const names = Object.keys(RANGES).filter((name) => valueOf(model, name) !== undefined);
    fixed.forEach((name, k) => {
      if (!names.includes(name)) throw invalid(`settings.fixed[${k}]`, notOneOf(names, name));
    });
    for (const name of Object.keys(bounds)) {
      if (!names.includes(name)) throw invalid('settings.bounds', `has a key that ${notOneOf(names, name)}`);
      if (fixed.includes(name)) throw invalid(`settings.bounds.${name}`, 'has no use, as that parameter is fixed.');
    }
    this.free = names.filter((name) => !fixed.includes(name));
    for (const name of this.free) {
      const [min, max] = this.rangeOf(name, bounds[name]);
      this.ranges.push([min, max]);
      this.start.push(unknownOf(name, valueOf(model, name) as number));
      this.lower.push(unknownOf(name, min));
      this.upper.push(unknownOf(name, max));
    }
  }

  /** The given start first. */
  get starts(): number[][] {
    const { start, free } = this;
    const usual = free.map((name, k) =>
      name in USUAL_JUMPS ? unknownOf(name, USUAL_JUMPS[name] as number) : start[k],
    );
    return free.includes('jumps.stdDev') ? [start, usual] : [start];
  }

  modelAt(unknowns: readonly number[]): Model<number> {
    const values = this.free.map((name, k) =>
      clamp(isPositive(name) ? unknowns[k] ** 2 : unknowns[k], ...this.ranges[k]),
    );
    return withValues(this.model, this.free, values);
  }

  private rangeOf(name: string, given: unknown = {}): [number, number] {
    const path = `settings.bounds.${name}`;
    const bounds = read(boundsShape, given, path);
    for (const [end, value] of Object.entries(bounds)) {
      if (!modelShape.copy(withValues(this.model, [name], [value])))
        throw invalid(`${path}.${end}`, mustBe(`a value that ${name} may have`, value));
    }
    const [least, most] = RANGES[name];
    const { min = Math.min(least, bounds.max ?? least), max = Math.max(most, min) } = bounds;
    if (min > max) throw invalid(`${path}.max`, mustBe(`at least its min of ${min}`, max));
    return [min, max];
  }
}

/** Such a parameter's unknown is its root. That evens out its scale and, unlike a logarithm, has no plateau at zero. */
const isPositive = (name: string): boolean => RANGES[name][0] > 0;

const unknownOf = (name: string, value: number): number => (isPositive(name) ? Math.sqrt(value) : value);

const JUMPS = 'jumps.';

function valueOf(model: Model<number>, name: string): number | undefined {
  const owner = name.startsWith(JUMPS) ? ('jumps' in model ? model.jumps : {}) : model;
  return (owner as Partial<Numbers>)[name.replace(JUMPS, '')];
}

function withValues(model: Model<number>, names: readonly string[], values: readonly number[]): Model<number> {
  const copy = { ...model, ...('jumps' in model && { jumps: { ...model.jumps } }) };
  names.forEach((name, k) => {
    const owner: object | undefined = name.startsWith(JUMPS) ? copy.jumps : copy;
    (owner as Numbers)[name.replace(JUMPS, '')] = values[k];
  });
  return copy as Model<number>;
}
