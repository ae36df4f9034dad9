import type { Bond, BondCredit } from '../problem/bond';
import { constant, fromLines } from '../problem/piecewise-linear';
import type { Claim } from '../problem/problem';
import { reached } from '../problem/timeline';
import type { ConvertibleContract, Credit } from '../request/credit-types';
import type { Accruing } from '../request/resolve/credit';

const NO_CREDIT: BondCredit = { kind: 'spread', spread: 0, hazard: 0, recovery: 0, drop: 0 };

export function bondOf(contract: ConvertibleContract<number> & Accruing, credit: Credit | undefined): Bond {
  const { maturity, face, redemption = face, conversionRatio, conversion, calls = [], puts = [] } = contract;
  const listed = [...(contract.coupons ?? [])].sort((a, b) => a.time - b.time);
  let previous = 0;
  const coupons = listed.map(({ time, amount, accrualStart }, i) => {
    if (i > 0 && !reached(time, listed[i - 1].time)) previous = listed[i - 1].time;
    return { start: accrualStart ?? previous, time, amount };
  });
  return {
    maturity,
    redemption,
    ratio: conversionRatio,
    conversion: { from: conversion?.from ?? 0, to: conversion?.to ?? maturity },
    threshold: contract.dividendPassThrough?.threshold ?? Infinity,
    coupons: coupons.filter(({ time }) => time > 0),
    yearsBetween: (from, to) => contract.calendar?.between(from, to) ?? to - from,
    calls: calls.map((call) => ({ ...call, parity: (call.trigger ?? 0) * face })),
    puts,
    credit: creditOf(credit),
  };
}

function creditOf(credit: Credit | undefined): BondCredit {
  if (credit?.type === 'tsiveriotis-fernandes') return { ...NO_CREDIT, spread: credit.spread };
  if (credit?.type !== 'ayache-forsyth-vetzal') return NO_CREDIT;
  return { kind: 'hazard', spread: 0, hazard: credit.hazardRate, recovery: credit.recovery, drop: credit.stockDrop };
}

/** The better of the shares and the last payment. */
export function finalClaimOf({ maturity, redemption, ratio, coupons }: Bond): Claim {
  const cash = coupons.reduce((sum, { time, amount }) => sum + (reached(maturity, time) ? amount : 0), redemption);
  const payoff = ratio > 0 ? fromLines([cash / ratio], [0, ratio], [cash, 0]) : constant(cash);
  return { start: 0, maturity, reward: { kind: 'payoff', payoff }, exercise: undefined, barriers: [] };
}
