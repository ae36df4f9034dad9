import type { Levels, Plan } from '../solver';
import type { AllocationScheme } from '../types';
import { fourierLevels } from './fourier';
import { wideLevels } from './wide-stencil';

/** One of the papers' schemes on its fixed grid, and on the two coarser ones that estimate its error. */
export const schemeLevels = (plan: Plan, scheme: AllocationScheme): Levels =>
  scheme.type === 'fourier' ? fourierLevels(plan, scheme) : wideLevels(plan, scheme);
