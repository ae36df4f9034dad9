import { PricingError } from '../errors/pricing-error';
import { checkTime, isTimeUp } from '../errors/time-limit';
import { invalid } from '../request/invalid';
import { rounded, show } from '../request/wording';
import type { Field } from './types';

/** A function of both factors and the time. With one factor, y is ignored. */
export interface PointFunction {
  readonly takesSecond: boolean;
  at(x: number, y: number, time: number): number;
  /** Replaces places of the factor k by the values there, with any other factor at `other`. */
  along(k: number, places: Float64Array, other: number, time: number): void;
}

/** The values that a function may return. */
export interface Allowed {
  words: string;
  min: number;
  max: number;
  advice?: string;
}

/** Larger values would overflow in the products of a solve. */
export const ANY_VALUE: Allowed = { words: 'a finite number from -1e150 to 1e150', min: -1e150, max: 1e150 };

export function thrownBy(path: string, place: string, cause: unknown): unknown {
  if (isTimeUp(cause)) return cause;
  const words = cause instanceof Error ? cause.message : show(cause);
  return Object.assign(new PricingError('invalid-input', `${path} threw at ${place}: ${words}`, path), { cause });
}

export const wrongValue = (path: string, place: string, value: unknown, { words, advice }: Allowed): PricingError =>
  invalid(path, `must give ${words}, but gives ${show(value)} at ${place}.${advice ? ` ${advice}` : ''}`);

/** The source of a function whose `length` counts all that it takes: one name, or only names in its first brackets. */
const PLAIN_PARAMETERS = /^(?:[\w$]+\s*=>|[\w$\s]*\([\w$\s,]*\))/;
const HIDDEN_BODY = /\barguments\b|\[native code\]/;

/** A `Field`, whose every value is checked. */
export class UserFunction implements PointFunction {
  /** Whether it may change with time. Its parameters say so, unless it hides them; then it is tried. */
  isTimed: boolean;
  readonly hidesParameters: boolean;
  readonly takesSecond: boolean;

  constructor(
    readonly field: Field,
    readonly path: string,
    private readonly factors: number,
    private readonly allowed = ANY_VALUE,
  ) {
    this.isTimed = typeof field === 'function' && field.length > factors;
    const source = typeof field === 'function' ? Function.prototype.toString.call(field) : undefined;
    this.hidesParameters = source !== undefined && (!PLAIN_PARAMETERS.test(source) || HIDDEN_BODY.test(source));
    this.takesSecond = typeof field === 'function' && factors > 1 && (field.length > 1 || this.hidesParameters);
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

  along(k: number, places: Float64Array, other: number, time: number): void {
    const { field, factors } = this;
    const { min, max } = this.allowed;
    if (typeof field === 'number') return void places.fill(field);
    let i = 0;
    let value: unknown;
    const place = (): string => (k ? this.place(other, places[i], time) : this.place(places[i], other, time));
    try {
      for (; i < places.length; i++) {
        value =
          factors === 1 ? field(places[i], time) : k ? field(other, places[i], time) : field(places[i], other, time);
        if (!(typeof value === 'number' && value >= min && value <= max)) break;
        places[i] = value;
        if (i % 16 === 15) checkTime();
      }
    } catch (error) {
      throw thrownBy(this.path, place(), error);
    }
    if (i < places.length) throw wrongValue(this.path, place(), value, this.allowed);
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

  private place(x: number, y: number, time: number): string {
    return `x = ${rounded(x)}, ${this.factors > 1 ? `y = ${rounded(y)}, ` : ''}t = ${rounded(time)}`;
  }
}
