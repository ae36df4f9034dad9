import { PricingError } from '../../errors/pricing-error';
import { revalueEach } from '../../risk/book';
import { failedPosition, Ledger } from '../../risk/ledger';
import { readRevalueOptions, readScenarios } from '../../risk/read';
import type { Revaluation, RevalueOptions, Scenario } from '../../risk/types';
import { type Command, CommandError, exitStatus, type Streams } from '../command';
import type { Entry } from '../input/entry';
import { openSource } from '../input/source';
import { clipped, printable } from '../output/outcome';
import { Progress } from '../output/progress';
import { write } from '../output/write';
import { loadRecipe } from '../recipe-flag';
import { parseRiskArguments, riskHelp } from './arguments';
import { placeIn, readPositions, readScenarioFile } from './files';
import { report } from './report';

const LONGEST_ID = 200;
/** Milliseconds between two showings of the progress. */
const PROGRESS_INTERVAL = 100;

function revalueEntries(
  entries: Entry[],
  scenarios: Scenario[],
  options: RevalueOptions,
  progress: Progress,
): Revaluation {
  const positions = entries.map(({ request }) => request);
  try {
    const [valid, validOptions] = [readScenarios(positions, scenarios), readRevalueOptions(options)];
    const ledger = new Ledger(entries.length, valid.length);
    let [done, shown] = [0, 0];
    revalueEach(positions, valid, validOptions, (index, risk) => {
      const { error } = entries[index];
      ledger.record(index, error ? failedPosition(error) : risk);
      done++;
      if (performance.now() - shown < PROGRESS_INTERVAL) return;
      shown = performance.now();
      progress.show(done, `of ${entries.length.toLocaleString('en-US')} positions`);
    });
    return ledger.close();
  } catch (error) {
    // Errors in positions are returned, so this one is about the options or the size of the job.
    throw error instanceof PricingError ? new CommandError(error.message) : error;
  } finally {
    progress.clear();
  }
}

/** A line for each position that failed, with its first error, and a summary. */
function* notesOn({ errors, base, converged }: Revaluation, describe: (position: number) => string): Generator<string> {
  let failed = 0;
  for (let first = 0, end = 0; first < errors.length; first = end, failed++) {
    const { position, scenario, error } = errors[first];
    while (errors.at(end)?.position === position) end++;
    const others = end - first > 1 ? ` and ${end - first - 1} more` : '';
    const when = scenario === undefined ? '' : `, scenario ${scenario}${others}`;
    yield `${printable(`${describe(position)}${when}: ${error.message}`)}\n`;
  }
  if (failed > 0)
    yield `freebound: ${failed} of ${base.length} positions could not be valued everywhere. A total that lacks one is left out.\n`;
  if (!converged)
    yield 'freebound: some values did not reach the tolerance; raise --max-work or loosen the tolerance.\n';
}

async function revalueFiles(args: readonly string[], streams: Streams): Promise<number> {
  const { stdout, stderr } = streams;
  const { files, by, options, method, format = stdout.isTTY ? 'table' : 'json' } = parseRiskArguments(args);
  if (method !== undefined) options.method = await loadRecipe(method);
  const [positionSource, scenarioSource] = files.map((file) => openSource(file, streams));
  const entries = await readPositions(positionSource);
  const scenarios = await readScenarioFile(scenarioSource);
  const result = revalueEntries(entries, scenarios, options, new Progress(stderr));
  const status = result.errors.length > 0 ? exitStatus.badRequests : exitStatus.success;
  const ids = entries.map(({ id }) => id);
  for (const piece of report(result, scenarios, ids, { by, format })) if (!(await write(stdout, piece))) return status;

  const describe = (position: number): string => {
    const id = ids[position];
    return placeIn(positionSource, entries[position]) + (id === undefined ? '' : `, id "${clipped(id, LONGEST_ID)}"`);
  };
  // Results still count when nobody reads the messages.
  for (const note of notesOn(result, describe)) if (!(await write(stderr, note).catch(() => false))) break;
  return status;
}

export const riskCommand: Command = { summary: 'Revalue a book under scenarios', help: riskHelp, run: revalueFiles };
