// Far from every strike and barrier, a solution is a straight line in the spot.
import { Piece, Profile } from '../../numerics/profile';
import type { Samples } from '../../numerics/samples';
import type { Dynamics } from '../../problem/problem';

export interface Line {
  slope: number;
  intercept: number;
}

export const heightAt = ({ slope, intercept }: Line, spot: number): number => slope * spot + intercept;

/** The first line of a profile from a spot on. */
export const lineAbove = (profile: Profile, spot: number): Line =>
  profile.pieces.slice(profile.indexAt(spot)).find(({ samples }) => !samples) as Piece;

/** The chord from zero to a spot. */
export function lineBelow(profile: Profile, spot: number): Line {
  const intercept = profile.pieces[0].value(0);
  return { slope: spot > 0 ? (profile.pieceAt(spot).value(spot) - intercept) / spot : 0, intercept };
}

/** The value at an early time of a line that is paid at a late one. */
export const discounted = (line: Line, { rate, yield: payout }: Dynamics, late: number, early: number): Line => ({
  slope: line.slope * Math.exp(payout.integral(early) - payout.integral(late)),
  intercept: line.intercept * Math.exp(rate.integral(early) - rate.integral(late)),
});

/** The samples over their axis, and a line on either side. */
export function extended(samples: Samples, below: Line, above: Line): Profile {
  const { nodes } = samples.axis;
  const line = (start: number, { slope, intercept }: Line): Piece => new Piece(start, slope, intercept, undefined, 0);
  const pieces = [line(0, below), new Piece(nodes[0], 1, 0, samples, 0), line(nodes[nodes.length - 1], above)];
  return new Profile(nodes[0] > 0 ? pieces : pieces.slice(1));
}
