// The shares by which the schemes turn differences between levels into an error estimate. None is proven.
// An irregular share is the part of the last difference between levels that extrapolation is not trusted to remove.
// Each group names the recipes on which a change to it must be tried.

/** For every scheme that is not named below. */
export const USUAL = { irregularShare: 0.25 };

/** Recipe: `pooley-forsyth-vetzal-2003`. For the method of lines where the volatility depends on gamma. */
export const VOLATILITY_CONTROL = {
  /** The larger share is for a control taken from the step before, on a value that jumps. */
  irregularShare: { usual: 1, laggedAtJump: 4 },
};

/** Recipe: `li-2007`. The patch is the finer part of the grid that follows the exercise boundary. */
export const UNIFORM_DIFFERENCES = { irregularShare: { usual: 0.5, withPatch: 1 } };

/** Recipe: `ballestra-sgarra-2010`. */
export const SPLIT_ELEMENTS = { irregularShare: 0.5 };

/**
 * Recipes: `dang-christara-jackson`, `heidarpour-christara`. The payoff's kink crosses the cells unsmoothed, so errors
 * fall by erratic ratios.
 */
export const ALTERNATING_DIRECTIONS = { irregularShare: { smooth: 0.75, ridge: 2 } };

/** Recipe: `forsyth-labahn`. Exercise and dividends leave kinks between nodes, whose error does not extrapolate. */
export const FOURIER_STEPPING = { irregularShare: 0.5 };

/**
 * Recipe: `ma-2015`. The payoff is averaged over the cells, and the error of the implicit steps is regular. Arms that are
 * too short for a nearly singular diffusion add an error of order one half in the cells.
 */
export const LATTICE_STENCIL = { irregularShare: { usual: 0.05, singular: 4 } };

/** Recipe: `zhou-dang-2024`. The payoff's kink is sampled unsmoothed. */
export const MONOTONE_INTEGRATION = { irregularShare: 0.5 };

/**
 * Recipes: `li-2007`, `kazbek-fem`, `kazbek-iga`. Early exercise makes the error irregular. Under a spread, the explicit
 * reset of the cash part adds an error of order one half.
 */
export const BOND_SCHEME = { irregularShare: { regular: 0.5, irregular: 3, irregularWithSpread: 4 } };
