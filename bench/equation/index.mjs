import { solveEquation } from 'freebound/equation';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { timeBest } from '../support/timing.mjs';
import { EXAMPLES } from './examples.mjs';
import { replaceAll, standingFor } from './functions.mjs';

const MOST_RATIO = 5;

export const usage = `Usage: npm run bench -- equation

Times solveEquation, and counts the calls of the user's functions. Two puts are also timed as requests.
Fails unless each value is within its tolerance, and those two take at most ${MOST_RATIO} times as long by functions.`;

export const flags = {};

function countCalls(equation, options) {
  let calls = 0;
  const counted = (own) => standingFor(own, (...point) => (calls++, own(...point)));
  solveEquation(replaceAll(equation, 'function', counted), options);
  return calls;
}

function measure({ name, equation, tolerance, truth, rival }) {
  const options = { tolerance };
  const { result, milliseconds } = timeBest(() => solveEquation(equation, options), 5);
  const other = rival && timeBest(() => rival.call(options), 5);
  const errorOf = (value) => (truth === undefined ? '-' : formatError(Math.abs(value - truth)));
  const ratio = other && milliseconds / other.milliseconds;
  return {
    passed: result.converged && !(Math.abs(result.value - truth) > tolerance) && !(ratio > MOST_RATIO),
    row: [
      ...[name, formatError(tolerance), formatDuration(milliseconds), errorOf(result.value)],
      ...[formatError(result.errorEstimate), countCalls(equation, options)],
      ...(other
        ? [rival.name, formatDuration(other.milliseconds), errorOf(other.result.price), threeDigits(ratio)]
        : []),
    ],
  };
}

export function run() {
  const results = EXAMPLES.map(measure);
  const head = ['By functions', 'Tolerance', 'Time', 'Error', 'Estimate', 'Calls', 'Beside', 'Time', 'Error', 'Ratio'];
  console.log(formatTable([head, ...results.map(({ row }) => row)]));
  return results.every(({ passed }) => passed);
}
