// The rows of a chain under one model. Shortcuts price many rows at once; the rest are solved one by one.
import type * as Kind from '../request/types';
import type { Spectrum } from '../solver/fourier/spectrum';
import type { Rows } from '../wasm/chain';
import { byTransform } from './by-transform';
import { byLanes } from './lanes/by-lanes';
import { byMarches } from './marches/by-marches';
import type { Moment } from './moment';
import { leaveUnpriced, type Settings, solveRow } from './solve-row';

/** Prices those of the pending rows that it can, and returns the others. */
export type Shortcut = (
  pending: number[],
  rows: Rows,
  moment: Moment,
  model: Kind.Model<number>,
  options: Settings,
) => number[];

/** Tried in this order. */
const SHORTCUTS: Shortcut[] = [byTransform, byMarches, byLanes];

export function priceUnder(model: Kind.Model<number>, rows: Rows, moment: Moment, options: Settings): void {
  let pending: number[] = [];
  for (let row = 0; row < rows.count; row++) {
    if (moment.maturityOf(rows.expiry[row]) < 0) leaveUnpriced(rows, row, 'expired');
    else pending.push(row);
  }
  for (const shortcut of SHORTCUTS) pending = shortcut(pending, rows, moment, model, options);
  const spectra: Spectrum[] = [];
  for (const row of pending) solveRow(rows, row, moment, model, options, spectra);
}
