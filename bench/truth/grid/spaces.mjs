// A space has a `mesh` along its lines and, with a second factor, one of `lines`. It knows the underlying's level at
// each node, the operators between two dates, how to step, and what a dividend does.
import { marketsOf, perAsset } from '../geometric.mjs';
import { dividendsUntil, lawBetween } from '../term-structure.mjs';
import { carryOver, dropOn, forwardOver, operatorsOver, pathOf, senseOf, varianceRows } from './dynamics.mjs';
import { jumpTerm } from './jumps.mjs';
import { resampler } from './mesh.mjs';
import { createRows, isBy, lineStepper, planeOperator, planeStepper, setLine } from './stepping.mjs';

const isInside = ({ nodes }, x) => x > nodes[0] && x < nodes.at(-1);

/** The present value at a time of the cash dividends that are held in escrow, with or without those of that time. */
export function escrowOf({ contract, market }) {
  const dividends = market.dividendModel === 'escrowed' ? dividendsUntil(contract.maturity, market) : [];
  const growthTo = (time) => lawBetween(0, time, { market, model: { volatility: 0 } }).growth;
  const values = dividends.map(({ time, amount }) => ({ time, value: amount / growthTo(time) }));
  return (now, isBefore) => {
    const left = values.filter(({ time }) => (isBefore ? isBy(now, time) : !isBy(time, now)));
    return left.length && growthTo(now) * left.reduce((sum, { value }) => sum + value, 0);
  };
}

/** The request for the part of the spot on which the volatility acts. */
export function withoutEscrow(request) {
  const { market } = request;
  if (market.dividendModel !== 'escrowed') return request;
  return { ...request, market: { ...market, spot: market.spot - escrowOf(request)(0), dividends: [] } };
}

/** The spot that a node of value 1 stands for, at any time. */
function frameOf(request, dates) {
  const path = pathOf(request, dates);
  return (time, isBefore) => {
    const k = path.findLastIndex((date) => isBy(date.time, time));
    const [last, next] = [path[k], path[k + 1]];
    if (isBy(time, last.time)) return Math.exp(isBefore ? last.before : last.after);
    return Math.exp(last.after + ((next.before - last.after) * (time - last.time)) / (next.time - last.time));
  };
}

/** One asset, with a line for each of any `variances`. */
export function assetSpace(whole, dates, { mesh, variances, moving, fineness }) {
  const request = withoutEscrow(whole);
  const { model } = request;
  const { nodes } = mesh;
  const count = variances?.nodes.length ?? 1;
  const [escrowAt, scaleAt] = [escrowOf(whole), moving ? frameOf(request, dates) : () => 1];
  const dividends = dividendsUntil(dates[0], whole.market);
  const levels = new Float64Array(count * nodes.length);
  const isMoving = moving || request !== whole;

  function levelsAt(time, isBefore) {
    if (!isMoving && levels[0] > 0) return levels;
    const [scale, escrow] = [scaleAt(time, isBefore), escrowAt(time, isBefore)];
    for (let start = 0; start < levels.length; start += nodes.length)
      for (let i = 0; i < nodes.length; i++) levels[start + i] = scale * nodes[i] + escrow;
    return levels;
  }

  function planeOver(from, to) {
    const along = { ...createRows(levels.length), decay: forwardOver(request.market.rate, from, to) };
    const carry = moving ? 0 : carryOver(request, from, to);
    const lines = variances.nodes;
    lines.forEach((variance, line) =>
      setLine(
        along,
        line * nodes.length,
        nodes,
        (i) => (variance * nodes[i] ** 2) / 2,
        (i) => carry * nodes[i],
      ),
    );
    const mixedAcross = (line) => model.correlation * model.volOfVol * lines[line];
    const operator = planeOperator(nodes, lines, along, varianceRows(model, lines), (i) => nodes[i], mixedAcross);
    return () => operator;
  }

  return {
    mesh,
    lines: variances,
    isMoving,
    levelsAt,
    jumps: jumpTerm(nodes, model.jumps, fineness, variances?.nodes),
    step: variances ? planeStepper(nodes.length, count) : lineStepper(nodes.length, senseOf(request)),
    operatorsOver: variances
      ? planeOver
      : (from, to) => operatorsOver(request, nodes, from, to, (time) => scaleAt(time, time === to)),
    dropOn(date) {
      const { kept, cash } = dropOn(dividends, date);
      if (kept === 1 && cash === 0) return undefined;
      if (request !== whole) return {};
      const dropped = levelsAt(date, true).map((spot) => Math.max(kept * spot - cash, 0));
      const scale = scaleAt(date, false);
      return { levels: dropped, points: dropped.subarray(0, nodes.length).map((spot) => spot / scale) };
    },
    locate: (spot) => ({ x: spot - escrowAt(0), y: model.v0, level: spot }),
    holds: (spot) => isInside(mesh, spot - escrowAt(0)),
  };
}

export function levelOf(underlying, spots) {
  if (underlying.weights) return spots.reduce((sum, spot, i) => sum + underlying.weights[i] * spot, 0);
  return underlying === 'geometric'
    ? spots.reduce((product, spot) => product * spot) ** (1 / spots.length)
    : Math[underlying](...spots);
}

const transposed = (values, width) => {
  const height = values.length / width;
  return values.map((_, j) => values[(j % height) * width + Math.floor(j / height)]);
};

/** Two assets under Black-Scholes, with a line for each spot of the second. */
export function pairSpace({ contract: { underlying }, market, model }, meshes) {
  const [first, second] = meshes.map(({ nodes }) => nodes);
  const size = first.length;
  const levelsOf = (along, across) =>
    Float64Array.from({ length: size * second.length }, (_, j) =>
      levelOf(underlying, [along[j % size], across[Math.floor(j / size)]]),
    );
  const levels = levelsOf(first, second);
  const dividends = marketsOf(market).map((own) => dividendsUntil(Infinity, own));
  const [yields, volatilities] = [market.dividendYield ?? 0, model.volatility].map((each) => perAsset(each, market));

  function operatorsOver(from, to) {
    const rate = forwardOver(market.rate, from, to);
    const variances = volatilities.map((curve) => forwardOver(curve, from, to, 2));
    const setAsset = (rows, start, nodes, asset) => {
      const carry = rate - forwardOver(yields[asset], from, to);
      return setLine(
        rows,
        start,
        nodes,
        (i) => (variances[asset] * nodes[i] ** 2) / 2,
        (i) => carry * nodes[i],
      );
    };
    const along = { ...createRows(levels.length), decay: rate };
    second.forEach((_, line) => setAsset(along, line * size, first, 0));
    const covariance = (model.correlation[0]?.[1] ?? model.correlation) * Math.sqrt(variances[0] * variances[1]);
    const across = setAsset(createRows(second.length), 0, second, 1);
    const operator = planeOperator(
      first,
      second,
      along,
      across,
      (i) => first[i],
      (line) => covariance * second[line],
    );
    return () => operator;
  }

  return {
    mesh: meshes[0],
    lines: meshes[1],
    levelsAt: () => levels,
    step: planeStepper(size, second.length),
    operatorsOver,
    dropOn(date) {
      const drops = dividends.map((own) => dropOn(own, date));
      if (drops.every(({ kept, cash }) => kept === 1 && cash === 0)) return undefined;
      const points = meshes.map(({ nodes }, i) =>
        nodes.map((spot) => Math.max(drops[i].kept * spot - drops[i].cash, 0)),
      );
      const [along, across] = meshes.map((mesh, i) => resampler(mesh, points[i]));
      const resample = (values) => transposed(across(transposed(along(values), size)), second.length);
      return { levels: levelsOf(...points), points, resample };
    },
    shareAbove(j) {
      const line = Math.floor(j / size);
      return (second[line + 1] - second[line]) / (second[line + 1] - second[line - 1]);
    },
    locate: (spot) => ({ x: spot[0], y: spot[1], level: levelOf(underlying, spot) }),
    holds: (spot) => meshes.every((mesh, i) => isInside(mesh, spot[i])),
  };
}
