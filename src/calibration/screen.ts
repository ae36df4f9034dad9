// Finds the quotes that contradict their neighbours.
import type { Point } from './point';
import type { QuotedChain, Reason } from './quoted-chain';

/** A quote without a spread stands for one of this half width in volatility, as it may be rounded or a little old. */
const ASSUMED_SPREAD = 0.01;
/** A stale quote is further than this from its neighbours, beyond the spreads, and than this share of its volatility. */
const STALE_GAP = { least: 0.01, share: 0.04 };
/** Without it the smile bends this many times less. That tells it from a sharp turn, which so few strikes cannot. */
const STALE_SMOOTHING = 4;
const FEWEST_TO_JUDGE = 7;
/** Of the total variance, which falls a little across a cash dividend. */
const CALENDAR_SLACK = 0.05;

/** Leaves out the quotes of one maturity, in order of strike, that break its smile. */
export function leaveOutSmileBreaks(smile: readonly Point[], quoted: QuotedChain): void {
  for (const sign of [1, -1]) {
    const kept: Point[] = [];
    // The next to be judged is at the end.
    const waiting = smile.filter(({ row }) => quoted.listing.sign[row] === sign).reverse();
    const canJudge = waiting.length >= FEWEST_TO_JUDGE;
    while (waiting.length > 0) {
      kept.push(waiting.pop() as Point);
      if (kept.length < 3) continue;
      const three = kept.slice(-3);
      const isArbitrage = allowsArbitrage(three, quoted);
      const least = Math.max(STALE_GAP.least, STALE_GAP.share * three[1].volatility);
      if (!isArbitrage && !(canJudge && gapOf(three) > least)) continue;
      const around = [...kept.slice(-6), ...waiting.slice(-3).reverse()];
      const bendWithout = (point: Point): number => bendOf(around.filter((other) => other !== point));
      const culprit = [three[0], three[2]].reduce((a, b) => (bendWithout(b) < bendWithout(a) ? b : a), three[1]);
      if (!isArbitrage && STALE_SMOOTHING * bendWithout(culprit) > bendOf(around)) continue;
      const reason: Reason = isArbitrage ? 'arbitrage' : 'stale';
      quoted.leaveOut(culprit.row, reason);
      waiting.push(
        ...kept
          .splice(-3)
          .filter((point) => point !== culprit)
          .reverse(),
      );
    }
  }
}

/** Whether a butterfly or a vertical spread of three successive strikes can be had for less than nothing. */
function allowsArbitrage(three: readonly Point[], quoted: QuotedChain): boolean {
  const { strike, sign } = quoted.listing;
  const [low, middle, high] = three.map(({ row, vega }) => {
    const slack = quoted.tolerance + (quoted.hasSpreads ? 0 : ASSUMED_SPREAD * vega);
    return { strike: strike[row], bid: quoted.bid[row] - slack, ask: quoted.ask[row] + slack };
  });
  const share = (middle.strike - low.strike) / (high.strike - low.strike);
  const [dear, cheap] = sign[three[0].row] > 0 ? [low, high] : [high, low];
  return middle.bid > low.ask + share * (high.ask - low.ask) || cheap.bid > middle.ask || middle.bid > dear.ask;
}

/** How far the middle volatility is from the line through the others, beyond all their spreads. */
function gapOf([low, middle, high]: readonly Point[]): number {
  const share = (middle.moneyness - low.moneyness) / (high.moneyness - low.moneyness) || 0;
  const gap = middle.volatility - low.volatility - share * (high.volatility - low.volatility);
  return Math.max(Math.abs(gap) - middle.spread - low.spread - share * (high.spread - low.spread), 0);
}

/** The greatest second difference that the spreads do not explain. */
function bendOf(points: readonly Point[]): number {
  let most = 0;
  for (let k = 0; k + 2 < points.length; k++) {
    const three = points.slice(k, k + 3);
    most = Math.max(most, gapOf(three) / (three[2].moneyness - three[0].moneyness) ** 2 || 0);
  }
  return most;
}

/** Leaves out whole maturities, until the total variance at the money no longer falls from one to the next. */
export function leaveOutCalendarBreaks(smiles: readonly Point[][], quoted: QuotedChain): void {
  const levels = smiles.flatMap((smile) => {
    const above = smile.findIndex(({ moneyness }) => moneyness >= 0);
    if (above < 1) return [];
    const [low, high] = [smile[above - 1], smile[above]];
    const share = low.moneyness / (low.moneyness - high.moneyness);
    const volatility = low.volatility + share * (high.volatility - low.volatility);
    return [{ smile, time: low.time, volatility, spread: Math.max(low.spread, high.spread) }];
  });
  for (let k = 1; k < levels.length; k++) {
    const [early, late] = [levels[k - 1], levels[k]];
    const least = early.time * (early.volatility - early.spread) ** 2;
    if (late.time * (late.volatility + late.spread) ** 2 >= (1 - CALENDAR_SLACK) * least) continue;
    const outer = [levels[k - 2], levels[k + 1]].filter(Boolean);
    const oddness = ({ volatility }: typeof early): number =>
      outer.reduce((sum, other) => sum + Math.log(volatility / other.volatility) ** 2, 0);
    const [{ smile }] = levels.splice(oddness(early) > oddness(late) ? k - 1 : k, 1);
    for (const { row } of smile) quoted.leaveOut(row, 'arbitrage');
    k = Math.max(k - 2, 0);
  }
}
