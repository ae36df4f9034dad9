export const DAY_MILLISECONDS = 86_400_000;

function parseUtc(text) {
  const lacksOffset = text.includes('T') && !/(Z|[+-]\d\d:?\d\d)$/.test(text);
  return new Date(lacksOffset ? `${text}Z` : text);
}

function bondBasisDays(start, end) {
  const startDay = Math.min(start.getUTCDate(), 30);
  const endDay = startDay === 30 ? Math.min(end.getUTCDate(), 30) : end.getUTCDate();
  const months = 12 * (end.getUTCFullYear() - start.getUTCFullYear()) + end.getUTCMonth() - start.getUTCMonth();
  return 30 * months + endDay - startDay;
}

/** Years from the market's valuation date to a request's time, which is a date or already a number of years. */
export function yearsUntil(time, { valuationDate, dayCount }) {
  if (typeof time === 'number') return time;
  const [start, end] = [parseUtc(valuationDate), parseUtc(time)];
  if (dayCount === '30/360') return bondBasisDays(start, end) / 360;
  return (end - start) / DAY_MILLISECONDS / (dayCount === 'act/360' ? 360 : 365);
}
