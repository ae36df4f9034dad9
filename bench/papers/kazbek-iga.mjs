import { convertibles } from './kazbek-iga/convertible.mjs';
import { leland } from './kazbek-iga/leland.mjs';

export const title = 'Kazbek, Erlangga, Amanbek and Wei, NURBS for Leland options and AFV convertibles';

export function run(report, options) {
  leland(report, options);
  convertibles(report, options);
}
