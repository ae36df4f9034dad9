/** From each value to the next: one fewer than the values. */
export const changes = (values) => values.slice(1).map((value, k) => value - values[k]);

/** Each error or change over the next. */
export const ratios = (errors) => errors.slice(1).map((error, k) => errors[k] / error);

/** The order from each error to the next, where each grid is twice as fine as the one before. */
export const orders = (errors) => ratios(errors).map((ratio) => Math.log2(Math.abs(ratio)));

/** The order from the first error to the last. */
export const meanOrder = (errors) => Math.log2(Math.abs(errors[0] / errors.at(-1))) / (errors.length - 1);

export const rootMeanSquare = (errors) => Math.hypot(...errors) / Math.sqrt(errors.length);
