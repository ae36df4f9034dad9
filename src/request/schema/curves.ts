import { LIMITS } from '../limits';
import { fields, isRecord } from '../shapes/fields';
import { lengthOf, list, series } from '../shapes/lists';
import { limited, refused } from '../shapes/refusals';
import { quantity } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick } from '../shapes/unions';
import { shared } from '../shared';
import type { Curve, DiscountCurve, Surface, TermStructure } from '../types';
import { amount, ofOneAsset, rate, time } from './quantities';

const pillars = series(time, 'a list of one or more times', 1);

export function curve(value: Shape<number>): Shape<Curve> {
  const termStructure = shared(fields<TermStructure>({ times: pillars, values: series(value, 'a list of numbers') }));
  return pick<Curve>((input) => (isRecord(input) ? termStructure : value));
}

const discountFactor = quantity({
  allowed: 'a positive discount factor',
  min: Number.MIN_VALUE,
  max: Number.MAX_VALUE,
});
const discountCurve = shared(
  fields<DiscountCurve>(
    { times: pillars, discountFactors: series(discountFactor, 'a list of numbers') },
    { values: refused(() => 'cannot be given with discountFactors. Keep one of the two.') },
  ),
);
const zeroCurve = curve(rate);

/** A misspelt `discountFactors` goes to the shape that can suggest it. */
function hasFactors(input: Record<string, unknown>): boolean {
  if (input.discountFactors !== undefined) return true;
  return input.values === undefined && Object.keys(input).some((key) => /disc|factor/i.test(key));
}

export const rateCurve = pick<Curve | DiscountCurve>((input) =>
  isRecord(input) && hasFactors(input) ? discountCurve : zeroCurve,
);

/** A curve in a place where each of several assets would have its own. */
export function assetCurve(value: Shape<number>): Shape<Curve> {
  return ofOneAsset(curve(value), 'Give one number, or a curve as { times, values }.');
}

const flatValues = refused(() => 'must be a list with a row for each time. Cut the typed array up with subarray().');

export function surface(value: Shape<number>): Shape<Surface> {
  const rows = list(series(value, 'a list with a number for each spot'), 'a list with a row for each time');
  const withinLimit = limited(rows, surfaceExcess);
  return shared(
    fields<Surface>({
      spots: series(amount, 'a list of one or more spots', 1),
      times: pillars,
      values: pick((input) => (ArrayBuffer.isView(input) ? flatValues : withinLimit)),
    }),
  );
}

function surfaceExcess(rows: unknown): string | undefined {
  // A list of too many rows is refused as such.
  if (!Array.isArray(rows) || rows.length > LIMITS.listLength) return undefined;
  const size = rows.reduce((sum: number, row) => sum + lengthOf(row), 0);
  return size > LIMITS.surfaceValues ? `has ${size} values; the limit is ${LIMITS.surfaceValues}.` : undefined;
}
