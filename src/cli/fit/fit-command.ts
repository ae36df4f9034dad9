import { calibrate, type Fit, fitSurface, impliedMarket, type Quotes } from '../../calibration/index';
import { type Market, PricingError } from '../../index';
import type { QuoteTable } from '../../quotes/index';
import type { TermStructure } from '../../request/types';
import { loadQuotes, tell } from '../chain/load';
import { inCommandWords } from '../chain/market';
import { type Command, CommandError, exitStatus, type Streams } from '../command';
import { Progress } from '../output/progress';
import { write } from '../output/write';
import { type FitArguments, fitHelp, parseFitArguments } from './arguments';
import { startOf } from './starts';

/** A fee that moves a forward of the coming week by this share is more likely a spot from another moment. */
const DOUBTFUL = { share: 2e-3, years: 7 / 365 };

function quotesOf({ bid, ask, mid, volatility }: QuoteTable): Quotes {
  const isGiven = (column?: Float64Array): column is Float64Array => column?.some((value) => value > 0) ?? false;
  if (isGiven(bid) && isGiven(ask)) return { bid, ask };
  if (isGiven(mid) || !volatility) return { price: mid ?? [] };
  return { volatility };
}

/** The market with the forwards that the quotes imply, where that is wanted and they do. Adds any warning to `notes`. */
function withForwards(
  table: QuoteTable,
  market: Market<number>,
  parsed: FitArguments,
  notes: string[],
): Market<number> {
  const isUsual = market.borrowFee === undefined && market.asset !== 'future';
  if (parsed.forwards === 'given' || !(parsed.forwards ?? isUsual)) return market;
  try {
    const implied = impliedMarket(table.options, quotesOf(table), market);
    const [{ time, forward }] = implied.forwards;
    const [fee] = (implied.market.borrowFee as TermStructure).values;
    if (time < DOUBTFUL.years && Math.abs(fee * time) > DOUBTFUL.share) {
      const found = `the first expiry's calls and puts imply a forward of about ${forward.toPrecision(5)}`;
      notes.push(`${found}. Is the spot of ${market.spot} from the moment of the quotes, and is a dividend missing?`);
    }
    if (!implied.converged) notes.push("no borrow fee gives all of the quotes' forwards, so some quotes fit badly.");
    return implied.market;
  } catch (error) {
    if (!(error instanceof PricingError && error.code === 'no-solution') || parsed.forwards) throw error;
    notes.push("no calls and puts imply a forward, so the market's own are used.");
    return market;
  }
}

/** Lists of numbers stay on one line each. */
const toJson = (value: object): string =>
  JSON.stringify(value, undefined, 2).replace(/\[[^[\]{}"]*\]/g, (list) =>
    list.replace(/\s/g, '').replaceAll(',', ', '),
  );

async function runFit(args: readonly string[], streams: Streams): Promise<number> {
  const parsed = parseFitArguments(args);
  const start = startOf(parsed);
  const progress = new Progress(streams.stderr);
  const { table, market: given, notes } = await loadQuotes(parsed, streams);
  let market: Market<number>;
  let fit: Fit;
  try {
    market = withForwards(table, given, parsed, notes);
    const quotes = quotesOf(table);
    const settings = {
      timeLimit: parsed.timeLimit,
      onProgress: ({ done }: { done: number }) => progress.show(done, 'steps'),
    };
    fit =
      parsed.model === 'local-volatility'
        ? fitSurface(table.options, quotes, market, settings)
        : calibrate(start, table.options, quotes, market, { ...settings, fixed: parsed.fixed });
  } catch (error) {
    if (!(error instanceof PricingError)) throw error;
    throw new CommandError(
      inCommandWords(error, parsed)
        .replace(/^quotes /, 'the file ')
        .replace(/^start\./, ''),
    );
  } finally {
    progress.clear();
  }
  const { model, rms, converged, residuals, leftOut } = fit;
  const used = residuals.reduce((count, residual) => count + Number(!Number.isNaN(residual)), 0);
  await write(streams.stdout, `${toJson({ rms, converged, used, leftOut, market, model })}\n`);
  if (!converged) notes.push('the fit stopped while it was still improving.');
  await tell(
    streams.stderr,
    notes.map((note) => `freebound: ${note}`),
  );
  return converged && table.problems.length === 0 ? exitStatus.success : exitStatus.badRequests;
}

export const fitCommand: Command = {
  summary: 'Fit a surface or a model to a CSV of option quotes',
  help: fitHelp,
  run: runFit,
};
