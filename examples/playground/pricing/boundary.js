// The exercise boundary as `{ x, y, view, spot, marker, points }`: the axes' names, the range of spots to show, where the
// market is, and a `{ at, spots, bands }` for each place on x. `bands` are the `[low, high]` in view that are exercised.
// Where there is none to draw, `{ absence }` says why.
import { solve } from 'freebound';
import { across, around } from './curves.js';

const SLICES = 40;
const SAMPLES = 80;
const BISECTIONS = 16;
/** How far from the accrued average an Asian's solution can be read. */
const AVERAGE_REACH = 0.1;
/** The view follows a boundary this many times beyond the spot, or beyond the boundary's nearest point. */
const VIEW_REACH = 2;
/** The solve that tells the two sides of a boundary apart is read far from it, and so can be rough. */
const ROUGH = { relativeTolerance: 1e-3, maxWork: 1e6 };
/** As a share of the time from now. */
const INSTANT = 1e-9;

const none = (absence) => ({ absence });
const hasEarlyExercise = ({ type, exercise = 'european' }) => type === 'convertible' || exercise !== 'european';

/** The spots at which `isExercised` changes. */
function crossings(range, isExercised) {
  const spots = across(range, SAMPLES);
  const states = spots.map(isExercised);
  return spots.slice(1).flatMap((high, i) => {
    if (states[i] === states[i + 1]) return [];
    let low = spots[i];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (low + high) / 2;
      if (isExercised(middle) === states[i]) low = middle;
      else high = middle;
    }
    return [(low + high) / 2];
  });
}

/** Holds the spot and the boundary near it, with room on both sides for the shade. */
function viewOf(spot, points) {
  const edges = points.flatMap(({ spots }) => spots);
  const distance = (edge) => Math.abs(Math.log(edge / spot));
  const nearest = edges.reduce((best, edge) => (distance(edge) < distance(best) ? edge : best));
  const [least, most] = [Math.min(spot, nearest) / VIEW_REACH, Math.max(spot, nearest) * VIEW_REACH];
  const shown = [spot, ...edges.filter((edge) => edge >= least && edge <= most)];
  const [low, high] = [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))];
  const room = Math.max(0.35 * (high - low), 0.02 * spot);
  return { min: Math.max(low - room, low / 2), max: high + room };
}

/** `isExercised` gets the middle of each band in view, and the number of critical spots below it. */
function bandsOf(spots, { min, max }, isExercised) {
  const ends = [min, ...spots.map((spot) => Math.min(max, Math.max(min, spot))), max];
  return ends
    .slice(1)
    .flatMap((high, i) => (high > ends[i] && isExercised((ends[i] + high) / 2, i) ? [[ends[i], high]] : []));
}

const isAboveOddEdge = (_, below) => below % 2 === 1;

/** The history has the critical spots alone, so a further solve says which side of each is exercised. */
function bandsInTime(request, points, view) {
  // A bond's `isExercised` includes calls and puts, but its boundary is that of conversion, which starts from above.
  if (request.contract.type === 'convertible') return points.map(({ spots }) => bandsOf(spots, view, isAboveOddEdge));
  const solution = solve(request, { ...ROUGH, spotRange: view, timeRange: { min: 0, max: points.at(-1).at } });
  return points.map(({ at, spots }, i) => {
    if (!spots.length) return [];
    // A read at the instant before a dividend is one after it. Exercise that opens only then is for the higher spots.
    const before = points[i + 1]?.at - at < INSTANT * at ? points[i - 1] : undefined;
    const bands = bandsOf(spots, view, (spot) => solution.isExercised({ spot, time: before?.at ?? at }));
    const opens = before && !bands.length && spots.length > before.spots.length;
    return opens ? bandsOf(spots, view, isAboveOddEdge) : bands;
  });
}

function inTime(request, solution) {
  const { spot } = request.market;
  const points = solution
    .exerciseBoundary()
    .map(({ time, spots }) => ({ at: time, spots: spots.filter((edge) => edge > 0) }));
  // Exercise at maturity is not early.
  const early = points.slice(0, -1);
  if (!early.some(({ spots }) => spots.length)) {
    if (request.contract.type === 'convertible') return none('Early conversion never pays here.');
    const isAtOnce = early.length > 0 && solution.isExercised({ spot });
    return none(isAtOnce ? 'Exercise pays at once, at any spot.' : 'Early exercise never pays here.');
  }
  const view = viewOf(spot, early);
  bandsInTime(request, points, view).forEach((bands, i) => (points[i].bands = bands));
  return { x: 'Years from now', y: 'Spot', view, spot, points };
}

/** Several assets and Asians are solved for now only, so their boundary is today's, against their second state. */
function today(x, y, states, spot, isExercised) {
  const range = around(spot);
  const marker = (states.min + states.max) / 2;
  const points = across(states, SLICES).map((at) => ({ at, spots: crossings(range, (each) => isExercised(each, at)) }));
  if (!points.some(({ spots }) => spots.length)) {
    return none(`Exercise pays today at ${isExercised(spot, marker) ? 'all' : 'none'} of the plotted spots.`);
  }
  const { min, max } = viewOf(spot, points);
  const view = { min: Math.max(min, range.min), max: Math.min(max, range.max) };
  for (const point of points) point.bands = bandsOf(point.spots, view, (each) => isExercised(each, point.at));
  return { x, y, view, spot, marker, points };
}

function ofBasket([first, second, ...others], solution) {
  const isExercised = (spot, at) => solution.isExercised({ spot: [spot, at, ...others] });
  return today('Spot 2, today', 'Spot 1', around(second), first, isExercised);
}

function ofAsian(accrued, marketSpot, solution) {
  const isExercised = (spot, average) => solution.isExercised({ spot, average });
  return today('Average, today', 'Spot', around(accrued.average, AVERAGE_REACH), marketSpot, isExercised);
}

export function boundaryOf(request, solution) {
  const { contract, market } = request;
  if (!hasEarlyExercise(contract)) return none('This contract has no early exercise, and so no boundary.');
  if (Array.isArray(market.spot)) return ofBasket(market.spot, solution);
  if (contract.type !== 'asian') return inTime(request, solution);
  if (!contract.accrued) return none('No boundary today: no average has accrued yet.');
  return ofAsian(contract.accrued, market.spot, solution);
}
