// Section 9: thirty yearly contributions, split between a bond and an index with jumps.
import { allocate, constantMix } from 'freebound/control';
import { changes, meanOrder, ratios } from '../support/convergence.mjs';

const PORTFOLIO = {
  horizon: 30,
  periods: 30,
  wealth: 0,
  contribution: 10,
  rate: 0.00827,
  drift: 0.08889,
  model: {
    type: 'kou',
    volatility: 0.14777,
    jumps: { intensity: 0.3222, upProbability: 0.2758, upRate: 4.4273, downRate: 5.262 },
  },
};
const TABLE_7 = {
  value: [97148.8991, 97042.741, 97014.4713, 97007.2865, 97005.4518],
  mean: [824.026, 824.071, 824.0903, 824.0896, 824.093],
  stdDev: [240.7388, 240.5553, 240.5125, 240.4969, 240.4959],
};
const TABLE_8 = [
  { paths: 160_000, mean: 824.3425, stdDev: 240.2263 },
  { paths: 640_000, mean: 823.6719, stdDev: 240.7278 },
  { paths: 2_560_000, mean: 824.0077, stdDev: 240.4336 },
];
const TABLE_9 = { mean: 824.10047, stdDev: 511.8482 };
const TABLE_10 = [240.7944, 240.5793, 240.5202, 240.5057, 240.5022];
/** Half of the drift's last digit is worth this much of the mean. */
const ROUNDING = 0.05;

const MISPRINT = "Table 6's inputs do not give the paper's closed form, and a drift of 0.08889 mends only its mean.";

const nodesOn = (level) => [512 * 2 ** level, 304 * 2 ** level + 1];
const solveOn = (level, goal) =>
  allocate(
    { ...PORTFOLIO, ...goal },
    { scheme: { type: 'fourier', nodes: nodesOn(level) }, tolerance: 0.01, maxWork: 1e13 },
  );
const levelsTo = (count) => Array.from({ length: count }, (_, level) => level);
const limitOf = (values) => values.at(-1) + changes(values).at(-1) / 3;

function fixedTarget(report, count) {
  const ours = levelsTo(count).map((level) => solveOn(level, { targetWealth: 1022 }));
  const keys = Object.keys(TABLE_7);
  const column = (key) => ours.map((each) => each[key]);
  const gains = ratios(changes(column('value')));
  const rows = ours.map((each, level) => [
    nodesOn(level).join(' x '),
    ...keys.flatMap((key) => [each[key].toFixed(3), TABLE_7[key][level].toFixed(3)]),
    gains[level - 2]?.toFixed(1),
  ]);
  report.table('Table 7: a target of 1022', ['nodes', ...keys.flatMap((key) => [key, 'paper']), 'ratio'], rows);
  report.note("Table 6's drift of 0.08885 does not give Table 9's closed form, so all these tables take 0.08889.");
  report.note("The paper's bond nodes are not given, so only orders and limits are compared.");
  report.order(
    'Order of the value',
    meanOrder(changes(column('value'))),
    meanOrder(changes(TABLE_7.value.slice(0, count))),
  );
  report.near('Limit of the value, corrected for that drift', limitOf(column('value')), 97019, 3);
  report.differs(MISPRINT, () =>
    report.near("Table 7's limit of the value", limitOf(column('value')), limitOf(TABLE_7.value), 3),
  );
  for (const key of ['mean', 'stdDev'])
    report.near(`Limit of the ${key}`, limitOf(column(key)), TABLE_7[key].at(-1), ROUNDING);
  return ours.at(-1);
}

function simulation(report, optimal, published) {
  const runs = published.map(({ paths }) => optimal.simulate({ paths }));
  const rows = published.map(({ paths, mean, stdDev }, k) => [
    String(paths),
    ...[runs[k].mean, mean, runs[k].standardError, runs[k].stdDev, stdDev].map((figure) => figure.toFixed(2)),
  ]);
  report.table(
    'Table 8: Monte Carlo on the stored policy',
    ['paths', 'mean', 'paper', 'standard error', 'stdDev', 'paper'],
    rows,
  );
  const { mean, stdDev, median, standardError } = runs.at(-1);
  report.near(
    'Mean and deviation, within three standard errors',
    [mean, stdDev],
    [optimal.mean, optimal.stdDev],
    3 * standardError,
  );
  const paper = published.at(-1);
  report.near(
    "And of the paper's own sample",
    [mean, stdDev],
    [paper.mean, paper.stdDev],
    3 * Math.SQRT2 * standardError,
  );
  report.near('Median', median, 936, 2);
}

function equalMean(report, count) {
  const mix = constantMix(PORTFOLIO, 0.6);
  const keys = Object.keys(TABLE_9);
  const figures = keys.flatMap((key) => [mix[key].toFixed(3), TABLE_9[key].toFixed(3)]);
  report.table(
    'Table 9: 60% at risk on each date',
    keys.flatMap((key) => [key, 'paper']),
    [figures],
  );
  report.near('Mean', mix.mean, TABLE_9.mean, ROUNDING);
  report.differs(MISPRINT, () => report.near("Table 9's deviation", mix.stdDev, TABLE_9.stdDev, ROUNDING));
  const printed = constantMix({ ...PORTFOLIO, drift: 0.08885 }, 0.6);
  report.near('Both with the printed drift, corrected', [printed.mean, printed.stdDev], [823.7283, 511.6261], 1e-4);

  const ours = levelsTo(count).map((level) => solveOn(level, { targetMean: TABLE_9.mean }));
  const rows = ours.map(({ targetWealth, mean, stdDev }, level) => [
    nodesOn(level).join(' x '),
    ...[targetWealth, mean, stdDev, TABLE_10[level]].map((figure) => figure.toFixed(3)),
  ]);
  report.table('Table 10: the target that gives the same mean', ['nodes', 'target', 'mean', 'stdDev', 'paper'], rows);
  report.near('Limit of the deviation', limitOf(ours.map(({ stdDev }) => stdDev)), TABLE_10.at(-1), ROUNDING);
}

export function allocation(report, { full }) {
  simulation(report, fixedTarget(report, full ? 5 : 3), full ? TABLE_8 : TABLE_8.slice(0, 1));
  equalMean(report, full ? 4 : 2);
}
