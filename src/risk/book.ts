// Takes a book position by position, and lets those that are solved on grids share SIMD lanes.
import { runTask, runTogether, type Task } from '../accuracy/task';
import { timed, unconverge } from '../errors/time-limit';
import { asPricingError } from '../pricing/pricing';
import { BookReader } from '../request/book-reader';
import { isBasket } from '../request/read-request';
import type { Spectrum } from '../solver/fourier/spectrum';
import { failedPosition, type PositionRisk } from './ledger';
import { Moves } from './moves';
import { ContractPosition } from './position';
import { readPosition } from './read';
import type { RevalueOptions, Scenario } from './types';

/** The most positions that wait for lanes at once, and the most scenarios that they may hold between them. */
const WINDOW = { positions: 32, scenarios: 20_000 };

/** Hands each position's outcome to `visit`, in no fixed order. The scenarios and the options are valid. */
export function revalueEach(
  positions: readonly unknown[],
  scenarios: readonly Scenario[],
  options: RevalueOptions,
  visit: (index: number, risk: PositionRisk) => void,
): void {
  const reader = new BookReader();
  const moves = new Moves(scenarios);
  const spectra: Spectrum[] = [];
  const waiting: Task<void>[] = [];
  const width = Math.min(WINDOW.positions, WINDOW.scenarios / scenarios.length);

  function* settle(index: number): Task<void> {
    let id: string | undefined;
    let risk: PositionRisk;
    try {
      const position = readPosition(positions[index], index);
      id = position.id;
      if ('spot' in position) risk = sharesRisk(position.spot * position.quantity, scenarios);
      else {
        const request = reader.read(position.request);
        id ??= request.id;
        const task = () => new ContractPosition(request, position.quantity, id, moves, options, spectra).revalue();
        // Other solves hold much memory, and positions that shared lanes would share their time too.
        const sharesLanes = !options.method && !options.timeLimit && !isBasket(request) && !('v0' in request.model);
        risk = sharesLanes ? yield* task() : timed(options.timeLimit, () => runTask(task()), unconverge);
      }
    } catch (error) {
      risk = failedPosition(asPricingError(error, id));
    }
    visit(index, risk);
  }

  for (let index = 0; index < positions.length; index++)
    if (waiting.push(settle(index)) >= width) runTogether(waiting.splice(0));
  runTogether(waiting);
}

const sharesRisk = (worth: number, scenarios: readonly Scenario[]): PositionRisk => ({
  base: worth + 0,
  changes: scenarios.map(({ spotReturn = 0 }) => worth * spotReturn + 0),
  errorEstimates: new Float64Array(scenarios.length),
  converged: true,
  failures: [],
});
