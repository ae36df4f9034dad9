// Value, delta and gamma against the spot, all read from one solve. With several assets the first spot moves.
import { solve } from 'freebound';

const POINTS = 160;
const REACH = 0.4;
/** As a share of the spot. A smaller error would not move a pixel. */
const VISIBLE_ERROR = 1e-4;

/** `count + 1` even steps over a range. */
export const across = ({ min, max }, count) =>
  Array.from({ length: count + 1 }, (_, i) => min + ((max - min) * i) / count);

export const around = (level, reach = REACH) => ({ min: level * (1 - reach), max: level * (1 + reach) });

export function solveForPlots(request, { tolerance, maxWork }) {
  const { spot } = request.market;
  const ranges = [spot].flat().map((each, asset) => around(each, asset < 2 ? REACH : 0.01));
  return solve(request, {
    tolerance: Math.max(tolerance, VISIBLE_ERROR * Math.max(...[spot].flat())),
    maxWork,
    spotRange: Array.isArray(spot) ? ranges : ranges[0],
  });
}

export function curvesOf({ market }, solution) {
  const isBasket = Array.isArray(market.spot);
  const [spot, ...others] = [market.spot].flat();
  const spots = across(around(spot), POINTS);
  const quotes = spots.map((each) => solution.at({ spot: isBasket ? [each, ...others] : each }));
  const column = (name) => quotes.map((quote) => [quote[name]].flat(2)[0]);
  const { converged, errorEstimate } = solution.valuation;
  return {
    axis: isBasket ? 'Spot 1' : 'Spot',
    spot,
    spots,
    value: column('price'),
    delta: column('delta'),
    gamma: column('gamma'),
    converged,
    errorEstimate,
  };
}
