import { ballestraSgarra2010 } from './ballestra-sgarra-2010';
import { boschert2020 } from './boschert-2020';
import { chenChristara } from './chen-christara';
import { christaraLeung } from './christara-leung';
import { clift2007 } from './clift-2007';
import { dangChristaraJackson } from './dang-christara-jackson';
import { dhalluinForsythLabahn } from './dhalluin-forsyth-labahn';
import { fengLinetskyMoralesNocedal } from './feng-linetsky-morales-nocedal';
import { forsythLabahn } from './forsyth-labahn';
import { hanWan } from './han-wan';
import { heidarpourChristara } from './heidarpour-christara';
import { ma2015 } from './ma-2015';
import { kazbekFem } from './kazbek-fem';
import { kazbekIga } from './kazbek-iga';
import { li2007 } from './li-2007';
import { pooleyForsythVetzal2003 } from './pooley-forsyth-vetzal-2003';
import { shiYangHuang } from './shi-yang-huang';
import { holtzKunoth2005 } from './holtz-kunoth-2005';
import { wangMaoLi2024 } from './wang-mao-li-2024';
import { zhouDang2024 } from './zhou-dang-2024';
import { zvanForsythVetzalAsian } from './zvan-forsyth-vetzal-asian';
import { zvanForsythVetzalPenalty } from './zvan-forsyth-vetzal-penalty';

/** Each paper's own scheme, by the name that docs/methods.md gives it. */
export const recipes = Object.freeze({
  'ballestra-sgarra-2010': ballestraSgarra2010,
  'boschert-2020': boschert2020,
  'chen-christara': chenChristara,
  'christara-leung': christaraLeung,
  'clift-2007': clift2007,
  'dang-christara-jackson': dangChristaraJackson,
  'dhalluin-forsyth-labahn': dhalluinForsythLabahn,
  'feng-linetsky-morales-nocedal': fengLinetskyMoralesNocedal,
  'forsyth-labahn': forsythLabahn,
  'han-wan': hanWan,
  'heidarpour-christara': heidarpourChristara,
  'ma-2015': ma2015,
  'kazbek-fem': kazbekFem,
  'kazbek-iga': kazbekIga,
  'li-2007': li2007,
  'pooley-forsyth-vetzal-2003': pooleyForsythVetzal2003,
  'shi-yang-huang': shiYangHuang,
  'holtz-kunoth-2005': holtzKunoth2005,
  'wang-mao-li-2024': wangMaoLi2024,
  'zhou-dang-2024': zhouDang2024,
  'zvan-forsyth-vetzal-asian': zvanForsythVetzalAsian,
  'zvan-forsyth-vetzal-penalty': zvanForsythVetzalPenalty,
});
