// Which Greeks a case asks for, and how far each may be off.
import { scaleOf } from '../support/pricing.mjs';
import { yearsUntil } from '../truth/calendar.mjs';

export const ALWAYS = ['delta', 'gamma', 'theta'];
const ON_ANY = ['vega', 'rho', 'yieldRho'];
const ON_ONE_ASSET = [...ON_ANY, 'vanna', 'volga', 'charm'];

/** At default options: the share of its size by which a Greek may be off. Several assets get three times as much. */
const SHARES = { delta: 1e-3, vega: 1e-2, rho: 1e-2, yieldRho: 1e-2 };
const OTHER_SHARE = 2e-2;
const shareOf = (name, assets) => (assets > 1 ? 3 : 1) * (SHARES[name] ?? OTHER_SHARE);

/** Two of those that cost further solves, or one on several assets. */
export function drawGreeks(random, { market }) {
  const names = Array.isArray(market.spot)
    ? [random.pick(ON_ANY)]
    : [random.pick(ON_ONE_ASSET), random.pick(ON_ONE_ASSET)];
  return [...new Set(names)];
}

/** A Greek's magnitude, or a twentieth of what it is at the money for a volatility of 0.3. */
export function sizeOf(name, magnitude, request) {
  const spot = Math.max(...[request.market.spot].flat());
  const root = Math.sqrt(Math.max(yearsUntil(request.contract.maturity, request.market), 1e-3));
  const [theta, vega, rho] = [0.06 / root, 0.4 * root, 0.5 * root ** 2];
  const atTheMoney = {
    delta: 0.5 / spot,
    gamma: 1.3 / root / spot ** 2,
    theta,
    vega,
    rho,
    yieldRho: rho,
    vanna: vega / spot,
    volga: vega,
    charm: theta / spot,
  };
  return Math.max(magnitude, (scaleOf(request) * atTheMoney[name]) / 20);
}

export function allowedByDefault(name, size, request) {
  const spots = [request.market.spot].flat();
  const least = name === 'delta' ? scaleOf(request) / Math.max(...spots) : 0;
  return shareOf(name, spots.length) * Math.max(size, least);
}

/** The same for each entry of an equation's Greek. Its factors have their own units, so their deviations set the sizes. */
export function allowedInEquation(name, entries, { contract, deviations, scale }) {
  const leastSizes = {
    delta: deviations.map((deviation) => scale / deviation),
    gamma: deviations.flatMap((first) => deviations.map((second) => (0.4 * scale) / (20 * first * second))),
    theta: [(0.2 * scale) / (20 * contract.maturity)],
  };
  const share = shareOf(name, deviations.length);
  return entries.map(({ value }, i) => share * Math.max(Math.abs(value) || 0, leastSizes[name][i]));
}
