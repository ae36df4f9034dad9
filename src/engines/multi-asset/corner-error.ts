// On the least or the greatest of several assets, a payoff's break meets the tie of two of them at a corner. Breaks are
// corrected one at a time, which fails within a cell of it. That error is erratic, so levels can agree on it by luck.
import { dot } from '../../numerics/matrices';
import { covarianceOf, logDriftOf, paysDividends } from '../../problem/basket';
import { LATTICE } from '../calibration';
import type { LatticePlan } from './lattice-plan';

/** In cells: how far apart two breaks still spoil each other's corrections. */
const REACH = 2;

const { kinkShare, kinkInUnison, jumpShare, jumpInUnison } = LATTICE.corner;

/** A share of what the payoffs change by in a cell at each corner, times the chance of ending there. */
export function cornerError(plan: LatticePlan, level: number): number {
  const { problem, axes, goal } = plan;
  const { aggregate, spots, claims, dynamics } = problem;
  // Tied axes keep a corner at one place in its cell, so that its error is regular.
  if (axes.isTied || (aggregate !== 'min' && aggregate !== 'max')) return 0;
  const [{ spacing }] = plan.uniformAxes(level);
  const moves = spots.map((_, i) => axes.steps.map((step) => step[i]));
  const cells = moves.map((move) => spacing * Math.sqrt(dot(move, move)));
  // Where the spots may end elsewhere than the drift says, a corner is taken to lie where they are likeliest.
  const isPlaced = !(goal.ranges ?? dynamics.jumps) && !paysDividends(problem);
  let error = 0;
  for (const { reward, maturity } of claims) {
    if (reward.kind !== 'payoff') continue;
    const { knots, slopes, intercepts } = reward.payoff;
    const spread = covarianceOf(dynamics, 0, maturity).map((row, i) =>
      row.map((each, j) => each / (cells[i] * cells[j]) + (i === j ? REACH ** 2 : 0)),
    );
    const drifts = logDriftOf(dynamics, 0, maturity);
    knots.forEach((knot, k) => {
      const kink = (slopes[k + 1] - slopes[k]) * knot;
      const jump = kink + intercepts[k + 1] - intercepts[k];
      const gaps = spots.map((spot, i) => (isPlaced ? (Math.log(knot / spot) - drifts[i]) / cells[i] : 0));
      for (let i = 1; i < spots.length; i++) {
        for (let j = 0; j < i; j++) {
          const [a, b, c, x, y] = [spread[i][i], spread[i][j], spread[j][j], gaps[i], gaps[j]];
          const area = a * c - b * b;
          const chance = Math.exp((2 * b * x * y - c * x * x - a * y * y) / (2 * area)) / Math.sqrt(area);
          // Lines that pass the corner at different places cancel most of each other's errors, unless the pair moves as one.
          const unison = ((REACH ** 2 * (a + c)) / area) ** 4;
          const ofKink = (kinkShare + kinkInUnison * unison) * Math.abs(kink) * (cells[i] + cells[j]);
          // A knot that no spot can reach, at or below zero, makes the chance NaN.
          if (chance > 0) error += (ofKink + (jumpShare + jumpInUnison * unison) * Math.abs(jump)) * chance;
        }
      }
    });
  }
  return error;
}
