// How regularly an equation's levels approach their limit, by what its survey has found.
import type { Convergence } from '../accuracy/estimate';
import { EQUATION, GRID } from '../engines/calibration';
import { isAmerican, isPasted } from './plan';
import type { Survey } from './survey/survey';
import { barrierValuesOf } from './terms';

function irregularShareOf({ terms, factors, pillars, events }: Survey): number {
  const others = factors.flatMap((own) => own.others);
  const terminals = factors.map(({ terminal }) => terminal);
  const { irregularShare: shares } = EQUATION;
  if ([...others, ...terminals, pillars, events].some(({ isRough }) => isRough)) return shares.rough;
  // The steps of a payoff are averaged over cells, unless exercise pays it too.
  const unaveraged = terms.exercise?.value === terms.payoff ? [...others, ...terminals] : others;
  if (unaveraged.some(({ adrift }) => adrift === 'step')) return shares.stepAdrift;
  if (unaveraged.some(({ adrift }) => adrift) || terminals.some(({ adrift }) => adrift === 'step'))
    return shares.kinkAdrift;
  const breaks = factors.flatMap((own) => own.breaks);
  const paid = breaks.filter(({ isPaid }) => isPaid);
  const isSlanted = terminals.some(({ adrift }) => adrift);
  if (isAmerican(terms) && (isSlanted || paid.length > 1 || paid.some(({ isStep }) => isStep)))
    return GRID.irregularShareAtPeak;
  if (isSlanted || breaks.some(({ stepsCoefficient }) => stepsCoefficient)) return shares.uneven;
  if (factors.length > 1) return GRID.irregularShareOnTwoFactors;
  return !terms.exercise || isPasted(terms) ? GRID.irregularShare : shares.uneven;
}

export function convergenceOf(survey: Survey): Convergence {
  const { terms } = survey;
  const irregularShare = irregularShareOf(survey);
  const isPlainPair = irregularShare === GRID.irregularShareOnTwoFactors && barrierValuesOf(terms).length === 0;
  return {
    irregularShare,
    changeShare: isPlainPair ? GRID.changeShareOnTwoFactors : undefined,
    snapsBoundary: isAmerican(terms) && terms.factors.length > 1,
  };
}
