import { recipes } from 'freebound/methods';
import { allocation } from './forsyth-labahn/allocation.mjs';
import { changes } from './support/convergence.mjs';
import { KOU, solveBy, vanilla } from './support/requests.mjs';

export const title = 'ε-monotone Fourier stepping';

const POWERS = [9, 10, 11, 12, 13, 14];
const DOMAIN = { min: 100 * Math.exp(-10), max: 100 * Math.exp(10) };
const YEARS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const BERMUDAN = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 10, exercise: { type: 'bermudan', times: YEARS } },
  market: { spot: 99, rate: 0.05, dividends: YEARS.map((time) => ({ time, amount: 1 })) },
  model: { type: 'merton', volatility: 0.15, jumps: { intensity: 0.1, mean: -1.08, stdDev: 0.4 } },
};

const TABLE_2 = {
  linear: [3.980851621, 3.9753205007, 3.973939167, 3.9735939225, 3.9735076171, 3.9734860412],
  constant: [3.9443958729, 3.966254747, 3.9716756819, 3.9730282349, 3.9733662066, 3.9734506895],
  trapezoid: [3.907561985, 3.9571661688, 3.9694107823, 3.9724624589, 3.9732247908, 3.9734153372],
  simpson: [3.9784907318, 3.9737010716, 3.9734923202, 3.9734796846, 3.9734789013, 3.9734788524],
};
const TABLE_3 = {
  linear: [0.19662316859, 0.19467436458, 0.19376651687, 0.19346709107, 0.1933917962, 0.19337297842],
  constant: [0.94284763015, 0.041410269769, 0.15335986938, 0.18477993505, 0.19127438852, 0.19284673379],
  trapezoid: [0.24774086499, 0.21909081933, 0.18611676723, 0.17728640855, 0.18913280108, 0.19231903134],
  simpson: [319.45747026, 521.62802838, 439.13444172, 27.002978049, 0.19367805822, 0.19338110881],
};
const TABLE_5 = {
  linear: [24.811127744, 24.789931363, 24.782264461, 24.781134292, 24.780822977, 24.78074462],
  constant: [24.806532754, 24.788800257, 24.781982815, 24.781063962, 24.780805394, 24.780740225],
  trapezoid: [24.801967268, 24.787670043, 24.781701225, 24.780993635, 24.780787811, 24.780735831],
  simpson: [24.80263942, 24.78773182, 24.781787212, 24.781007785, 24.780788678, 24.780737159],
};

const PADDING =
  "Where the plain rules' weights are wrong, their error depends on the domain's padding and on rounding.";

const isMonotone = (weights) => weights === 'linear' || weights === 'constant';

function solutionOf(request, weights, power, domain = DOMAIN) {
  const grid = { cells: [2 ** power], steps: 1 };
  return solveBy(
    request,
    recipes['forsyth-labahn'].with({ weights, domain, epsilon: isMonotone(weights) ? 1e-6 : undefined, grid }),
  );
}

function compare(report, caption, published, valueOf) {
  const names = Object.keys(published);
  const ours = Object.fromEntries(names.map((weights) => [weights, POWERS.map((power) => valueOf(weights, power))]));
  const show = (value) => value.toPrecision(9);
  const rows = POWERS.map((power, k) => [
    `2^${power}`,
    ...names.flatMap((name) => [show(ours[name][k]), show(published[name][k])]),
  ]);
  report.table(caption, ['nodes', ...names.flatMap((name) => [name, 'paper'])], rows);
  return ours;
}

/** The plain rules let a call's e^20 swamp the FFT, so they get half the domain, and half the nodes of the same spacing. */
function callValue(request, weights, power) {
  if (isMonotone(weights)) return solutionOf(request, weights, power).valuation.price;
  return solutionOf(request, weights, power - 1, { min: 100 * Math.exp(-5), max: 100 * Math.exp(5) }).valuation.price;
}

const alphaOf = (request, power) => solutionOf(request, 'linear', power).valuation.diagnostics.counts.alpha;

function european(report) {
  const call = vanilla(KOU, 'call');
  const ours = compare(report, 'Table 2: Kou call', TABLE_2, (weights, power) => callValue(call, weights, power));
  report.near('Linear', ours.linear, TABLE_2.linear, 1e-8);
  report.near('Constant', ours.constant, TABLE_2.constant, 1e-8);
  for (const rule of ['trapezoid', 'simpson'])
    report.near(`${rule} from 2^10`, ours[rule].slice(1), TABLE_2[rule].slice(1), 2e-8);
  report.differs(PADDING, () =>
    report.near(
      "Table 2's plain rules at 2^9",
      [ours.trapezoid[0], ours.simpson[0]],
      [TABLE_2.trapezoid[0], TABLE_2.simpson[0]],
      2e-8,
    ),
  );
  report.near('Alpha', alphaOf(call, 11), 2, 0.1);
}

function shortCall(report) {
  const call = vanilla(KOU, 'call', { maturity: 0.001 });
  const valueOf = (weights, power) => solutionOf(call, weights, power).valuation.price;
  const ours = compare(report, 'Table 3: the same with 0.001 years left', TABLE_3, valueOf);
  for (const weights of ['linear', 'constant'])
    report.near(`${weights} from 2^11`, ours[weights].slice(2), TABLE_3[weights].slice(2), 1e-8);
  const coarse = (table) => [...table.linear.slice(0, 2), ...table.constant.slice(0, 2)];
  report.differs('The paper stops at an alpha of 4, which its Algorithm 5.1 does not allow on these grids.', () =>
    report.near("Table 3's monotone rows below 2^11", coarse(ours), coarse(TABLE_3), 1e-8),
  );
  report.near('Linear at 2^9, by an independent code of that algorithm', ours.linear[0], 0.196578, 1e-6);
  report.near('Alpha at 2^11, likewise', alphaOf(call, 11), 8, 0.1);
  report.differs(PADDING, () =>
    report.relative(
      "Table 3's plain rules",
      [...ours.trapezoid, ...ours.simpson],
      [...TABLE_3.trapezoid, ...TABLE_3.simpson],
      0.01,
    ),
  );
  report.holds("Simpson's rule exceeds the spot", Math.max(...ours.simpson) > 100);

  // The floor hides negative prices, but a call that falls as the spot rises shows the same negative weights.
  const largestFall = (weights) => {
    const { axes, values } = solutionOf(call, weights, 9).grid;
    return -Math.min(0, ...changes([...values.filter((_, i) => axes[0].nodes[i] > 50 && axes[0].nodes[i] < 200)]));
  };
  const [plain, monotone] = ['trapezoid', 'linear'].map(largestFall);
  const evidence = `the price falls from a node to the next by up to ${plain.toExponential(1)} and ${monotone.toExponential(1)}`;
  report.holds('The trapezoid rule oscillates, and the projection does not', plain > 1e-3 && monotone < 1e-6, evidence);
}

/** The paper pays a dividend now too, from a spot of 100, and reads the value at 99 by linear interpolation. */
function bermudanValue(weights, power) {
  const { axes, values } = solutionOf(BERMUDAN, weights, power).grid;
  const { nodes } = axes[0];
  const above = nodes.findIndex((node) => node > 99);
  const share = (99 - nodes[above - 1]) / (nodes[above] - nodes[above - 1]);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

function bermudan(report) {
  const ours = compare(report, 'Table 5: Bermudan Merton put with dividends', TABLE_5, bermudanValue);
  report.note("The paper's figures have no dividend at maturity, though its Algorithm 5.4 pays one.");
  report.note('They interpolate linearly in the spot, and not in its logarithm as its equation 3.21 has it.');
  for (const weights of Object.keys(TABLE_5)) report.near(weights, ours[weights], TABLE_5[weights], 1e-7);
}

export function run(report, options) {
  european(report);
  shortCall(report);
  bermudan(report);
  allocation(report, options);
}
