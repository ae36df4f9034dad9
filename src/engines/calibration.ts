// The shares by which the engines turn differences between levels into an error estimate. None is proven.
// Each group names the families of `npm run bench -- accuracy` on which a change to it must be tried.
// An irregular share is the part of the last difference between levels that extrapolation is not trusted to remove.

/** Families: the one-asset ones from `european` to `combined`, `jumps-*`, `variance-*` and the nonlinear ones. */
export const GRID = {
  irregularShare: 0.03,
  /**
   * Exercise at a payoff's peak can happen between steps, which leaves an erratic second-order error. A volatility
   * control that keeps the first steps' overshoot does the same.
   */
  irregularShareAtPeak: 0.25,
  /** On a two-factor grid the exercise boundary stays on nodes, and the error in the variance has an order of its own. */
  irregularShareOnTwoFactors: 0.05,
  /** A note's levels fall between nodes, at another place on each date. Families: `note`, `note-watched`. */
  irregularShareOfNotes: 0.08,
  /** Control switches also stay on nodes. */
  irregularShareWithControls: 0.08,
  /** On a two-factor grid without barriers, this share of the change between extrapolations counts as error. */
  changeShareOnTwoFactors: 0.6,
  /** In standard deviations from the exercise boundary: as far as its erratic error shows in the Greeks. */
  blurred: 0.4,
};

/** Families: `american`, `american-near-boundary`. Shares of the differences from the next coarser collocation rule. */
export const INTEGRAL_EQUATION = { boundaryErrorShare: 0.5, changeShare: 0.5 };

/** Families: `listed-*`. */
export const SLIDING_GRID = {
  /** Times the errors that the two coarser levels imply. */
  safety: 2.6,
  /** With few steps, levels can share a bias at the exercise boundary. It is up to about this share of the exposure. */
  exposureShare: 0.2,
  /** The steps' own leading error, as a share of cash gamma times variance over squared steps. It can cancel others between levels. */
  bendShare: 0.025,
  /** As for the grid. Bumps feel the boundary's place in its cell, and without them only gamma's jump can be misplaced. */
  blurred: { bumped: 0.15, plain: 0.004 },
};

/** Families: `asian-*`. */
export const ASIAN = {
  /** With early exercise, a grid in the variance too converges less regularly. */
  irregularShare: { usual: 0.05, exercisedTwoFactor: 0.1 },
  irregularShareOfReplication: 0.01,
};

/** Families: `pair-*`, `triple-*`, `note-*`. */
export const LATTICE = {
  /**
   * Calls and puts without a ridge, a barrier or jumps converge the most regularly. At a barrier the leading error is
   * small beside the erratic one, which on three assets averages out over more lines. Exercise before a dividend leaves
   * an erratic one too, while a call's leading error may vanish.
   */
  irregularShare: {
    plain: 0.01,
    other: 0.03,
    barrierOnTwo: 0.5,
    barrierOnThree: 0.1,
    note: 0.2,
    datedNoteOnThree: 0.1,
    dividends: 0.5,
  },
  /** At a barrier on three assets, where no further level can settle a doubt. It covers differences that shrink by a fifth. */
  mostGapsOnThree: 3,
  /**
   * Exercise only at the steps starts too soon, by 0.58 deviations of a step. The value there is short by the square of
   * that times what waiting loses in a step, which extrapolation does not remove.
   */
  lossShare: 0.4,
  /** For `cornerError`: of a kink and of a jump, and what is added where two assets move as one. */
  corner: { kinkShare: 0.003, kinkInUnison: 0.1, jumpShare: 0.02, jumpInUnison: 0.2 },
};

/** Families: `pair-uncertain-*`. */
export const UNCERTAIN_PAIR = { irregularShare: { smooth: 0.05, rough: 0.3 } };

/** Families: `bond-*`. Boundaries stay on nodes, and under a spread the bond part has a kink on them, so that levels zigzag. */
export const CONVERTIBLE = { smooth: { irregularShare: 0.1 }, kinked: { irregularShare: 0.5, changeShare: 1.2 } };

/** Families: `equations`. */
export const EQUATION = {
  /**
   * Besides the grid's. Levels are uneven with an exercise boundary on nodes, a step in a coefficient or a payoff that is
   * averaged over cells. A kink or a step is adrift if each level misplaces it by up to half a cell, and a function is
   * rough if it has too many to locate.
   */
  irregularShare: { uneven: 0.12, kinkAdrift: 0.3, stepAdrift: 1.5, rough: 3 },
};
