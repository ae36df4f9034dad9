/** The action's result, or the error that it threw. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}

export const withSpot = (request, spot) => ({ ...request, market: { ...request.market, spot } });

/** What the package's relative tolerances are a share of. The terms of an equation state their own. */
export const scaleOf = ({ contract, market, scale }) =>
  scale ??
  (contract.type === 'digital' && contract.pays !== 'asset'
    ? (contract.cash ?? 1)
    : (contract.face ?? Math.max(...[market.spot].flat())));
