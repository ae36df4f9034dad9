import { formatDuration, formatError, formatTable } from '../support/format.mjs';
import { ROUTES, WORST_ERROR_OVER_TOLERANCE } from './judge.mjs';

const shareOf = (outcomes, field) => outcomes.filter((outcome) => outcome[field]).length / outcomes.length;
const percent = (share) => (Number.isNaN(share) ? '-' : `${(Math.floor(1000 * share + 1e-9) / 10).toFixed(1)}%`);

function summarise(outcomes) {
  const judged = outcomes.filter((outcome) => outcome.judged);
  const compared = outcomes.filter(({ converged, thrown }) => converged && !thrown);
  const times = outcomes.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  return {
    count: outcomes.length,
    closedForms: outcomes.filter(({ truth }) => truth?.source === 'closed form').length,
    unjudged: outcomes.length - judged.length,
    thrown: outcomes.filter(({ thrown }) => thrown).length,
    converged: shareOf(outcomes, 'converged'),
    covered: shareOf(judged, 'covered'),
    worst: compared.reduce((worst, { errorOverTolerance }) => Math.max(worst, errorOverTolerance), 0),
    medianTime: times[times.length >> 1],
    worstTime: times.at(-1),
  };
}

const COLUMNS = {
  cases: ({ count }) => count,
  'closed form': ({ closedForms }) => closedForms,
  unjudged: ({ unjudged }) => unjudged,
  converged: ({ converged }) => percent(converged),
  'within estimate': ({ covered }) => percent(covered),
  'worst error/tol': ({ worst }) => worst.toFixed(2),
  median: ({ medianTime }) => formatDuration(medianTime),
  slowest: ({ worstTime }) => formatDuration(worstTime),
};

/** What each route must achieve. The last rule keeps a run from passing because too little could be judged. */
const BAR = {
  'at least 98% converge': ({ converged }) => converged >= 0.98,
  'at least 99% lie within their errorEstimate': ({ covered }) => covered >= 0.99,
  'none that converged is off by more than twice the tolerance': ({ worst }) => worst <= WORST_ERROR_OVER_TOLERANCE,
  'none throws': ({ thrown }) => thrown === 0,
  'at least 95% can be judged': ({ unjudged, count }) => unjudged <= 0.05 * count,
};

/** One outcome with all that is needed to repeat it. */
export function describeOutcome({ testCase, route, faults, thrown, answer, truth, error }) {
  const { number, family, request, tolerance, spotRange, readSpot } = testCase;
  const figures =
    thrown ??
    `${answer.price} against ${truth.price} ± ${formatError(truth.uncertainty)} (${truth.source}): ` +
      `error ${formatError(error)}, errorEstimate ${formatError(answer.errorEstimate)}`;
  const options = route === 'solve' ? { tolerance, spotRange } : { tolerance };
  return [
    `case ${number} (${family}) by ${route}: ${faults.join(', ') || 'ok'}`,
    `  ${figures}`,
    `  options ${JSON.stringify(options)}${route === 'solve' ? `, read at spot ${readSpot}` : ''}`,
    `  ${JSON.stringify(request)}`,
  ].join('\n');
}

function familyTable(route, outcomes) {
  const row = (name, members) => {
    const summary = summarise(members);
    return [name, ...Object.values(COLUMNS).map((cell) => cell(summary))];
  };
  const names = [...new Set(outcomes.map(({ testCase }) => testCase.family))];
  const membersOf = (name) => outcomes.filter(({ testCase }) => testCase.family === name);
  const rows = names.map((name) => row(name, membersOf(name)));
  return formatTable([[`by ${route}`, ...Object.keys(COLUMNS)], ...rows, row('all', outcomes)]);
}

/** Prints a table and a verdict for each route, and returns whether all of them clear the bar. */
export function printSummary(outcomes) {
  const misses = Object.keys(ROUTES).flatMap((route) => {
    const own = outcomes.filter((outcome) => outcome.route === route);
    console.log(`\n${familyTable(route, own)}`);
    const summary = summarise(own);
    return Object.keys(BAR)
      .filter((rule) => !BAR[rule](summary))
      .map((rule) => `FAILED by ${route}: ${rule}`);
  });
  console.log(`\n${misses.join('\n') || `Passed by each route: ${Object.keys(BAR).join('; ')}.`}`);
  return misses.length === 0;
}
