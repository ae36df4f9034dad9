import type { Method } from '../../request/options';
import { ballestraSgarra2010 } from './ballestra-sgarra-2010';
import { christaraLeung } from './christara-leung';
import { clift2007 } from './clift-2007';
import { forsythLabahn } from './forsyth-labahn';
import { wangMaoLi2024 } from './wang-mao-li-2024';
import { zvanForsythVetzalPenalty } from './zvan-forsyth-vetzal-penalty';

/** Each paper's own scheme, by the name that docs/methods.md gives it. */
export const recipes = Object.freeze({
  'ballestra-sgarra-2010': ballestraSgarra2010,
  'christara-leung': christaraLeung,
  'clift-2007': clift2007,
  'forsyth-labahn': forsythLabahn,
  'wang-mao-li-2024': wangMaoLi2024,
  'zvan-forsyth-vetzal-penalty': zvanForsythVetzalPenalty,
}) satisfies Record<string, Method>;
