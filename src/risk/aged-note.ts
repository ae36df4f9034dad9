// What becomes of an autocallable as time passes. Each observation that passes sees the scenario's spot.
import { knockInOf, levelsOf } from '../contracts/autocallable';
import type { AutocallableContract } from '../request/note-types';
import { rollTime } from '../request/resolve/roll';
import type { Holding } from './holding';

type Note = AutocallableContract<number>;

/** With several assets, the level is a performance already. */
const performanceOf = ({ initialSpot }: Note, level: number): number =>
  level / (typeof initialSpot === 'number' ? initialSpot : 1);

const passedBy = ({ observations }: Note, years: number): Note['observations'] =>
  observations.filter(({ time }) => time > 0 && rollTime(time, years) <= 0);

const isKnockedIn = (note: Note, level: number): boolean =>
  note.put?.watch === 'continuous' && performanceOf(note, level) <= knockInOf(note);

/** Levels with the same number here age the note alike. */
export function sideOfNote(note: Note, years: number): (level: number) => number {
  const levels = passedBy(note, years).flatMap((observation) => Object.values(levelsOf(observation)));
  return (level) => levels.filter((each) => performanceOf(note, level) >= each).length + +!isKnockedIn(note, level);
}

/** The underlying goes from `today` to a `level`. */
export function agedNote(note: Note, years: number, today: number, level: number): Holding {
  const performance = performanceOf(note, level);
  let [cash, unpaid] = [0, note.unpaidCoupons ?? 0];
  for (const observation of passedBy(note, years)) {
    const { call, paid } = levelsOf(observation);
    unpaid += observation.coupon ?? 0;
    if (performance >= paid) cash += unpaid;
    if (performance >= paid || !note.memory) unpaid = 0;
    if (performance >= call) return { contract: undefined, cash: cash + note.face };
  }
  const contract = {
    ...note,
    maturity: Math.max(rollTime(note.maturity, years), 0),
    observations: note.observations.map((observation) => ({ ...observation, time: rollTime(observation.time, years) })),
    unpaidCoupons: unpaid,
    put: note.put && isKnockedIn(note, Math.min(today, level)) ? { ...note.put, knockedIn: true } : note.put,
  };
  return { contract, cash };
}
