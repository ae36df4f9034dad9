// Convertible bonds: the value and its bond part on one fixed mesh.
import { dividendsUntil } from '../term-structure.mjs';
import { coefficientsOver, dropOn, operatorsOver } from './dynamics.mjs';
import { jumpTerm } from './jumps.mjs';
import { datesOf, spotDesign, stepCount, totalSteps } from './layout.mjs';
import { cellOf, createMesh, interpolate, resampler, sideOf, splice } from './mesh.mjs';
import { Unknown, coincide, createRows, isBy, setRow, stepsBetween } from './stepping.mjs';
import { Tridiagonal } from './tridiagonal.mjs';

const STEPS = 8;
/** Of the two equations in turn. */
const PASSES = 2;

function datesOfBond(request) {
  const { maturity, coupons = [], calls = [], puts = [], conversion = {} } = request.contract;
  const times = [
    ...coupons.flatMap(({ time, accrualStart }) => [time, accrualStart]),
    ...[...calls, ...puts, conversion].flatMap(({ from = 0, to = maturity }) => [from, to]),
  ];
  return datesOf(request, times, maturity);
}

const levelOf = ({ face, conversionRatio }, { trigger }) => (trigger ? (trigger * face) / conversionRatio : 0);

/** The dirty prices at `time` of the rights that hold throughout a span. A coupon at its start has been paid. */
function rightsOver(contract, from, to, time) {
  const { coupons = [], calls = [], puts = [], conversion = {} } = contract;
  const accrued = coupons
    .filter((coupon) => isBy(coupon.accrualStart, from) && !isBy(coupon.time, from))
    .reduce(
      (sum, coupon) => sum + (coupon.amount * (time - coupon.accrualStart)) / (coupon.time - coupon.accrualStart),
      0,
    );
  const isOpen = (window) => isBy(window.from ?? 0, from) && isBy(to, window.to ?? Infinity);
  const put = Math.max(...puts.filter(isOpen).map(({ cleanPrice }) => cleanPrice + accrued));
  return {
    put,
    calls: calls
      .filter(isOpen)
      .map((each) => ({ level: levelOf(contract, each), price: Math.max(each.cleanPrice + accrued, put) })),
    converts: isOpen(conversion),
  };
}

const callAt = (calls, spot) =>
  calls.reduce((least, { level, price }) => (spot >= level * (1 - 1e-12) ? Math.min(least, price) : least), Infinity);

/** The least spot at which a call pays the shares. */
const forcedSpot = (calls, ratio) => Math.min(...calls.map(({ level, price }) => Math.max(level, price / ratio)));

class BondMarch {
  constructor(request, mesh, fineness) {
    const { contract, credit, model } = request;
    const { spread = 0, hazardRate = 0, recovery = 0, stockDrop = 0 } = credit ?? {};
    const { nodes } = mesh;
    Object.assign(this, { request, mesh, nodes, spread, hazardRate, recovery, stockDrop });
    this.isDebt = credit?.type === 'ayache-forsyth-vetzal';
    this.shares = nodes.map((spot) => contract.conversionRatio * spot);
    this.jumps = jumpTerm(nodes, model.jumps, fineness);
    [this.forValue, this.forPart] = [new Tridiagonal(nodes.length), new Tridiagonal(nodes.length)];
    [this.floor, this.cap] = [nodes.slice(), nodes.slice()];
    const last = (contract.redemption ?? contract.face) + this.couponOn(contract.maturity);
    [this.value, this.part] = [0, 1].map(() => new Unknown(this.flat(last)));
    const { converts } = rightsOver(contract, contract.maturity, contract.maturity, contract.maturity);
    this.exercise({ calls: [], put: -Infinity, converts });
  }

  flat(amount) {
    return new Float64Array(this.nodes.length).fill(amount);
  }

  couponOn(date) {
    return (this.request.contract.coupons ?? []).reduce(
      (sum, { time, amount }) => sum + (coincide(time, date) ? amount : 0),
      0,
    );
  }

  /** Replaces the value where that moves it in the direction of `sign`, and with it the bond part, from a node at `level` up. */
  decide(offer, sign, partThen, level = 0) {
    const { nodes, value, part } = this;
    const margins = offer.map((each, i) => sign * (each - value.values[i]) - 1e-11 * each);
    const shareAt = (i) =>
      nodes[i] === level && i > 0 ? (nodes[i + 1] - level) / (nodes[i + 1] - nodes[i - 1]) : +(nodes[i] >= level);
    const decided = (kept, taken) =>
      splice(nodes, kept, taken, margins).map((each, i) => shareAt(i) * each + (1 - shareAt(i)) * kept[i]);
    if (partThen) part.values = decided(part.values, partThen);
    value.values = decided(value.values, offer);
  }

  exercise({ calls, put, converts }) {
    const { isDebt, value, part } = this;
    const nothing = isDebt ? undefined : this.flat(0);
    for (const { level, price } of calls)
      this.decide(
        this.shares.map((shares) => Math.max(shares, price)),
        -1,
        nothing,
        level,
      );
    if (isDebt) part.values = part.values.map((debt, i) => Math.min(debt, callAt(calls, this.nodes[i])));
    if (put > -Infinity)
      this.decide(
        this.flat(put),
        1,
        isDebt ? part.values.map((debt, i) => debt + put - value.values[i]) : this.flat(put),
      );
    if (converts) this.decide(this.shares, 1, nothing);
  }

  /** Backwards: the rights on the date, the coupon, the dividend, and the rights of the time since `from`. */
  applyDate(date, from) {
    const { contract, market } = this.request;
    const isLast = coincide(date, contract.maturity);
    if (!isLast) this.exercise(rightsOver(contract, date, date, date));
    const { kept, cash } = dropOn(dividendsUntil(contract.maturity, market), date);
    const passed = contract.conversionRatio * Math.max(cash - (contract.dividendPassThrough?.threshold ?? Infinity), 0);
    const coupon = passed + (isLast ? 0 : this.couponOn(date));
    const drop = resampler(
      this.mesh,
      this.nodes.map((spot) => Math.max(kept * spot - cash, 0)),
    );
    for (const unknown of [this.value, this.part]) unknown.values = drop(unknown.values).map((each) => each + coupon);
    this.exercise(rightsOver(contract, from, date, date));
  }

  /** Conversion is forced from a spot that lies between nodes. The node below takes that spot as its neighbour. */
  edgeOf({ calls, converts }, { carry, variance }, time) {
    const { nodes } = this;
    const { conversionRatio } = this.request.contract;
    const spot = forcedSpot(calls, conversionRatio);
    if (!(converts && spot > nodes[1] && spot < nodes.at(-1))) return undefined;
    const i = cellOf(nodes, spot * (1 - 1e-9));
    const row = createRows(1);
    const local = typeof variance === 'number' ? variance : variance(time)(nodes[i]);
    setRow(row, 0, nodes[i] - nodes[i - 1], spot - nodes[i], (local * nodes[i] ** 2) / 2, carry * nodes[i], true);
    return { i, below: row.below[0], above: row.above[0], paid: conversionRatio * spot };
  }

  step(rows, { weight }, { calls, put, converts }, edge) {
    const { value, part, forValue, forPart, floor, cap, shares, spread, hazardRate, recovery, stockDrop, isDebt } =
      this;
    const size = shares.length;
    const prices = this.nodes.map((spot) => callAt(calls, spot));
    const isForced = (i) => converts && shares[i] >= prices[i] * (1 - 1e-9);
    const load = (system, decay, atEdge) => {
      system.load({ ...rows, decay }, weight);
      if (!edge || atEdge === undefined) return;
      system.lower[edge.i] = weight * edge.below;
      system.upper[edge.i] = 0;
      system.diagonal[edge.i] = 1 + weight * (decay + edge.below + edge.above);
      system.right[edge.i] += weight * edge.above * atEdge;
    };
    for (let i = 0; i < size; i++) {
      floor[i] = Math.max(put, converts ? shares[i] : -Infinity);
      cap[i] = Math.max(prices[i], shares[i]);
    }
    for (let pass = 0; pass < PASSES; pass++) {
      for (let i = 0; i < size; i++) {
        const onDefault = Math.max(converts ? shares[i] * (1 - stockDrop) : 0, recovery * part.values[i]);
        forValue.right[i] = value.right[i] + weight * (hazardRate * onDefault - spread * part.values[i]);
      }
      load(forValue, rows.decay + hazardRate, edge?.paid);
      for (let i = 0; i < size; i++) if (isForced(i)) forValue.fix(i, shares[i]);
      forValue.solve(value.values, floor, cap);
      if (spread === 0 && hazardRate * recovery === 0) return;

      forPart.right.set(part.right);
      load(forPart, rows.decay + spread + hazardRate * (1 - recovery), isDebt ? undefined : 0);
      for (let i = 0; i < size; i++) {
        const isPut = forValue.bound[i] < 0 && (!converts || put > shares[i]);
        if (isDebt) forPart.right[i] += isPut ? forValue.residual(value.values, i) : 0;
        else if (forValue.bound[i] !== 0 || isForced(i)) forPart.fix(i, isPut ? put : 0);
      }
      forPart.solve(part.values);
      if (isDebt) for (let i = 0; i < size; i++) part.values[i] = Math.min(part.values[i], prices[i]);
    }
  }

  stepBack(from, to, count) {
    const { request, nodes, jumps } = this;
    const [rowsAt, [coefficients]] = [operatorsOver(request, nodes, from, to), coefficientsOver(request, from, to)];
    for (const step of stepsBetween(from, to, count)) {
      const rights = rightsOver(request.contract, from, to, step.time);
      for (const unknown of [this.value, this.part]) unknown.begin(step, jumps);
      this.step(rowsAt(step.time)[0], step, rights, this.edgeOf(rights, coefficients, step.time));
    }
  }

  reading() {
    const { contract } = this.request;
    const { calls, put, converts } = rightsOver(contract, 0, 0, 0);
    const { nodes, shares } = this;
    const { values } = this.value;
    const decisionAt = (i) =>
      converts && values[i] <= shares[i] ? 1 : values[i] <= put ? 2 : values[i] >= callAt(calls, nodes[i]) ? 3 : 0;
    const forced = forcedSpot(calls, contract.conversionRatio);
    const at = (spot, centre = spot) => {
      const conversion = contract.conversionRatio * spot;
      if (converts && centre >= forced) return conversion;
      const within = centre < forced ? Math.min(centre, nodes[cellOf(nodes, forced) - 1]) : centre;
      const held = interpolate(sideOf(this.mesh, decisionAt, within).mesh, (i) => values[i], spot, within);
      return Math.max(Math.min(held, Math.max(callAt(calls, centre), conversion)), put, converts ? conversion : 0);
    };
    return { at, side: (spot) => sideOf(this.mesh, decisionAt, spot).side };
  }
}

export function bondSolver(base) {
  const { face, redemption = face, conversionRatio, maturity, calls = [] } = base.contract;
  const dates = datesOfBond(base);
  const kinks = [{ level: redemption / conversionRatio, time: maturity }];
  const barriers = calls
    .filter(({ to }) => to > 0)
    .flatMap((call) => {
      const [level, kink] = [levelOf(base.contract, call), call.cleanPrice / conversionRatio];
      return level > kink ? [level] : [level, kink].filter(Boolean);
    });
  const design = spotDesign(base, dates, { kinks, barriers, density: 1.5 });
  const work = (base.model.jumps?.stdDev ? 7 : 3) * createMesh(design, 1).nodes.length * totalSteps(base, dates, STEPS);
  return {
    name: 'differences for convertibles',
    work: (fineness) => work * fineness ** 2,
    solve(request, fineness) {
      const march = new BondMarch(request, createMesh(design, fineness), fineness);
      datesOfBond(request).forEach((to, k, all) => {
        if (to === 0) return;
        march.applyDate(to, all[k + 1]);
        march.stepBack(all[k + 1], to, fineness * stepCount(request, all[k + 1], to, all[0], STEPS));
      });
      return march.reading();
    },
  };
}
