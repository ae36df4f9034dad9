// The exercise boundary as `{ x, y, points }`, with the axes' names and a `{ at, spots }` for each place on x.
// Where there is none to draw, `{ absence }` says why.
import { across, around } from './curves.js';

const SLICES = 40;
const SAMPLES = 80;
const BISECTIONS = 16;
/** How far from the accrued average an Asian's solution can be read. */
const AVERAGE_REACH = 0.1;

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

const inTime = (solution) => ({
  x: 'Years from now',
  y: 'Spot',
  points: solution.exerciseBoundary().map(({ time, spots }) => ({ at: time, spots })),
});

/** Several assets and Asians are solved for now only, so their boundary is today's, against their second state. */
function today(x, y, states, spot, isExercised) {
  const slice = (at) => ({ at, spots: crossings(around(spot), (each) => isExercised(each, at)) });
  return { x, y, points: across(states, SLICES).map(slice) };
}

function ofBasket([first, second, ...others], solution) {
  const isExercised = (spot, at) => solution.isExercised({ spot: [spot, at, ...others] });
  return today('Spot 2, today', 'Spot 1', around(second), first, isExercised);
}

function ofAsian(accrued, marketSpot, solution) {
  const isExercised = (spot, average) => solution.isExercised({ spot, average });
  return today('Average, today', 'Spot', around(accrued.average, AVERAGE_REACH), marketSpot, isExercised);
}

export function boundaryOf({ contract, market }, solution) {
  const none = (absence) => ({ absence });
  const drawn = (boundary, absence) => (boundary.points.some(({ spots }) => spots.length) ? boundary : none(absence));
  const outOfView = 'No boundary today among the plotted spots.';
  if (!hasEarlyExercise(contract)) return none('This contract has no early exercise, and so no boundary.');
  if (Array.isArray(market.spot)) return drawn(ofBasket(market.spot, solution), outOfView);
  if (contract.type !== 'asian') return drawn(inTime(solution), 'No boundary: early exercise never pays here.');
  if (!contract.accrued) return none('No boundary today: no average has accrued yet.');
  return drawn(ofAsian(contract.accrued, market.spot, solution), outOfView);
}
