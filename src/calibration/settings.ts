import { onProgress } from '../request/progress';
import { common } from '../request/schema/options';
import type { Entries } from '../request/shapes/fields';
import { column } from './quoted-chain';
import type { FitSettings } from './types';

/** What both kinds of fit take. */
export const fitSettings = { weights: column, timeLimit: common.timeLimit, onProgress } as Entries<FitSettings>;
