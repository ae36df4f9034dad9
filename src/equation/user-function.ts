import { PricingError } from '../errors/pricing-error';
import { isTimeUp } from '../errors/time-limit';
import { invalid } from '../request/invalid';
import { rounded, show } from '../request/wording';
import type { Field } from './types';

/** A function of both factors and the time. With one factor, y is ignored. */
export interface PointFunction {
  at(x: number, y: number, time: number): number;
}

/** The values that a function may return. */
export interface Allowed {
  words: string;
  min: number;
  max: number;
  advice?: string;
}

/** Larger values would overflow in the products of a solve. */
export const ANY_VALUE: Allowed = { words: 'a finite number', min: -1e150, max: 1e150 };

export function thrownBy(path: string, place: string, cause: unknown): unknown {
  if (isTimeUp(cause)) return cause;
  const words = cause instanceof Error ? cause.message : show(cause);
  return Object.assign(new PricingError('invalid-input', `${path} threw at ${place}: ${words}`, path), { cause });
}

export const wrongValue = (path: string, place: string, value: unknown, { words, advice }: Allowed): PricingError =>
  invalid(path, `must give ${words}, but gives ${show(value)} at ${place}.${advice ? ` ${advice}` : ''}`);

/** A `Field`, whose every value is checked. */
export class UserFunction implements PointFunction {
  /** Whether it may change with time. `findTimeDependence` can set it for a function that hides its parameters. */
  isTimed: boolean;

  constructor(
    readonly field: Field,
    readonly path: string,
    private readonly factors: number,
    private readonly allowed = ANY_VALUE,
  ) {
    this.isTimed = typeof field === 'function' && field.length > factors;
  }

  get isConstant(): boolean {
    return typeof this.field === 'number';
  }

  at(x: number, y: number, time: number): number {
    const value = this.unchecked(x, y, time);
    const { allowed } = this;
    if (typeof value === 'number' && value >= allowed.min && value <= allowed.max) return value;
    throw wrongValue(this.path, this.place(x, y, time), value, allowed);
  }

  unchecked(x: number, y: number, time: number): unknown {
    const { field } = this;
    if (typeof field === 'number') return field;
    try {
      return this.factors === 1 ? field(x, time) : field(x, y, time);
    } catch (error) {
      throw thrownBy(this.path, this.place(x, y, time), error);
    }
  }

  place(x: number, y: number, time: number): string {
    return `x = ${rounded(x)}, ${this.factors > 1 ? `y = ${rounded(y)}, ` : ''}t = ${rounded(time)}`;
  }
}
