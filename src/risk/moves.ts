// Sorts scenarios by what they do besides moving the spot, as each such move takes one solve.
import type { Interval } from '../request/types';
import type { Scenario } from './types';

/** An undefined shift leaves its curve as it is. Zero gives it the pillars of the window. */
export interface Shifts {
  volatility: number | undefined;
  rate: number | undefined;
  yield: number | undefined;
}

/** The scenarios that differ in their spot alone. */
export interface Ladder {
  shifts: Shifts;
  scenarios: number[];
}

/** The ladders whose problems have the same dates, dividends and pillars, so that they can share a grid. */
export interface Setting {
  days: number;
  dividendScale: number;
  window: Interval | undefined;
  /** The first shifts nothing. It may have no scenario. */
  ladders: Ladder[];
}

/** What a position can feel. */
export interface Exposure {
  horizon: number;
  hasDividends: boolean;
  hasYield: boolean;
}

const MOST_KEPT = 64;

export class Moves {
  /** What each scenario multiplies the spot by. */
  readonly factors: number[];
  private readonly windowStarts: number[];
  private readonly kept = new Map<number, Setting[]>();

  constructor(private readonly scenarios: readonly Scenario[]) {
    this.factors = scenarios.map(({ spotReturn = 0 }) => 1 + spotReturn);
    this.windowStarts = [...new Set(scenarios.map(({ window }) => window?.min ?? 0))];
  }

  /** The first is today's market. What a position cannot feel is left out, and so changes nothing, exactly. */
  settingsFor(exposure: Exposure): Setting[] {
    const { horizon, hasDividends, hasYield } = exposure;
    const key = 4 * this.windowStarts.filter((start) => start < horizon).length + 2 * +hasDividends + +hasYield;
    let settings = this.kept.get(key);
    if (!settings) {
      if (this.kept.size === MOST_KEPT) this.kept.clear();
      this.kept.set(key, (settings = settingsOf(this.scenarios, exposure)));
    }
    return settings;
  }
}

function settingsOf(scenarios: readonly Scenario[], { horizon, hasDividends, hasYield }: Exposure): Setting[] {
  const settings = new Map<string, Setting>();
  const ladders = new Map<string, Ladder>();
  const ladderOf = (scenario: Scenario): Ladder => {
    const { days = 0, volatilityShift, rateShift, yieldShift } = scenario;
    const dividendScale = (hasDividends ? scenario.dividendScale : undefined) ?? 1;
    const isFelt = (scenario.window?.min ?? 0) < horizon;
    const sizes = [volatilityShift, rateShift, hasYield ? yieldShift : 0].map((size) => (isFelt && size) || undefined);
    const window = sizes.some(Boolean) ? scenario.window : undefined;
    const unshifted = sizes.map((size) => window && size && 0);
    const key = [days, dividendScale, window?.min, window?.max, unshifted].join();
    let setting = settings.get(key);
    if (!setting) settings.set(key, (setting = { days, dividendScale, window, ladders: [] }));
    const [, ladder] = [unshifted, sizes].map((each) => {
      const own = `${key} ${each.join()}`;
      if (!ladders.has(own)) {
        ladders.set(own, { shifts: { volatility: each[0], rate: each[1], yield: each[2] }, scenarios: [] });
        setting.ladders.push(ladders.get(own)!);
      }
      return ladders.get(own)!;
    });
    return ladder;
  };
  ladderOf({});
  scenarios.forEach((scenario, index) => ladderOf(scenario).scenarios.push(index));
  return [...settings.values()];
}
