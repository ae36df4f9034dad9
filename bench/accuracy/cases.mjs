import { scaleOf } from '../support/pricing.mjs';
import { endsOf, factorsOf } from './equation.mjs';
import { asianMenus } from './families/asian.mjs';
import { basketMenus } from './families/basket.mjs';
import { convertibleMenus } from './families/convertible.mjs';
import { diffusionMenus } from './families/diffusion.mjs';
import { equationMenus } from './families/equations.mjs';
import { listedMenus } from './families/listed.mjs';
import { jumpMenus, varianceMenus } from './families/non-lognormal.mjs';
import { nonlinearMenus } from './families/nonlinear.mjs';
import { noteMenus } from './families/notes.mjs';
import { uncertainPairMenus } from './families/uncertain-pairs.mjs';
import { drawGreeks } from './greeks.mjs';
import { createRandom, rounded } from './random.mjs';

/**
 * A menu's `cases` in each deal of the deck, their `tolerances` as a share of the scale, the share of them that ask for
 * Greeks, the share of those that also ask with a tolerance, their `maxWork`, and the node-steps that a truth may take.
 */
const USUAL_TERMS = {
  cases: 51,
  tolerances: { min: 1e-6, max: 1e-4 },
  withGreeks: 0.25,
  withGreekTolerance: 0.5,
  greekTolerances: { min: 1e-3, max: 1e-2 },
  greekWork: 1e7,
  truthWork: 3e6,
};

/**
 * A menu has a `name` and `draw(random)`, which returns a `request` and the `deviation` of its log spot. If it
 * `isEquation`, the request holds the terms of one.
 */
export const FAMILIES = Object.entries({
  diffusion: diffusionMenus,
  listed: listedMenus,
  jumps: jumpMenus,
  'stochastic-volatility': varianceMenus,
  baskets: basketMenus,
  asians: asianMenus,
  nonlinear: nonlinearMenus,
  convertibles: convertibleMenus,
  notes: noteMenus,
  'uncertain-pairs': uncertainPairMenus,
  equations: equationMenus,
}).map(([name, menus]) => ({ name, menus: menus.map((menu) => ({ ...USUAL_TERMS, ...menu, family: name })) }));

export const MENUS = FAMILIES.flatMap(({ menus }) => menus);

/** The menu of each case in turn. Each is spread evenly, so that any run of cases is a fair sample. */
export const DECK = MENUS.flatMap((menu, k) =>
  Array.from({ length: menu.cases }, (_, i) => ({ menu, place: (i + ((0.618 * k) % 1)) / menu.cases })),
)
  .sort((a, b) => a.place - b.place)
  .map(({ menu }) => menu);

const DEFAULT_RANGE = 0.1;

/** The range that `solve` is asked for (none: its default), and the spot at which it is read back. */
function drawReadBack(random, spot, deviation, isDefault = random.chance(0.5)) {
  if (Array.isArray(spot)) {
    const each = spot.map((own) => drawReadBack(random, own, deviation, isDefault));
    const spotRange = each.map((asset) => asset.spotRange);
    return { readSpot: each.map((asset) => asset.readSpot), ...(!isDefault && { spotRange }) };
  }
  const drawShare = () => (isDefault ? DEFAULT_RANGE : Math.min(deviation * random.uniform(0.2, 2), 0.6));
  const [below, above] = [drawShare(), drawShare()];
  const spotRange = { min: rounded(spot * (1 - below), 8), max: rounded(spot * (1 + above), 8) };
  // For a short contract most of the default range is trivial, so half the readings stay within a deviation.
  const reach = (share) => 0.999 * (random.chance(0.5) ? share : Math.min(share, deviation));
  const readSpot = rounded(spot * (1 + random.uniform(-reach(below), reach(above))), 8);
  return { readSpot, ...(!isDefault && { spotRange }) };
}

/** The same for an equation: up to two deviations either way, short of the ends. */
function drawEquationReadBack(random, terms) {
  const each = factorsOf(terms).map((factor, i) => {
    const [min, max] = endsOf(factor).map((end) => {
      const reach = Math.min(terms.deviations[i] * random.uniform(0.2, 2), 0.9 * Math.abs(end - factor.start));
      return rounded(factor.start + Math.sign(end - factor.start) * reach, 10);
    });
    return { spotRange: { min, max }, readSpot: rounded(min + (max - min) * random.uniform(0.001, 0.999), 10) };
  });
  const listOf = (field) => each.map((factor) => factor[field]);
  return each.length === 1 ? each[0] : { spotRange: listOf('spotRange'), readSpot: listOf('readSpot') };
}

/** Contracts and equations are counted apart, so that a new menu of one kind leaves the draws of the other alone. */
function numberInKind(number) {
  const place = number % DECK.length;
  const countIn = (menus) => menus.filter(({ isEquation }) => isEquation === DECK[place].isEquation).length;
  return Math.floor(number / DECK.length) * countIn(DECK) + countIn(DECK.slice(0, place));
}

/** Each case depends on the seed and its own number alone. */
export function drawCase(seed, number) {
  const menu = DECK[number % DECK.length];
  const random = createRandom(seed, menu.name, numberInKind(number));
  const { request, deviation } = menu.draw(random);
  const drawWithin = ({ min, max }, scale = 1) => rounded(scale * random.logUniform(min, max), 2);
  const testCase = {
    number,
    family: menu.family,
    menu: menu.name,
    isEquation: menu.isEquation,
    request,
    tolerance: drawWithin(menu.tolerances, scaleOf(request)),
    truthWork: menu.truthWork,
    greekWork: menu.greekWork,
    ...(menu.isEquation ? drawEquationReadBack(random, request) : drawReadBack(random, request.market.spot, deviation)),
  };
  if (random.chance(menu.withGreeks)) testCase.greeks = menu.isEquation ? [] : drawGreeks(random, request);
  if (testCase.greeks && random.chance(menu.withGreekTolerance))
    testCase.greekTolerance = drawWithin(menu.greekTolerances);
  return testCase;
}

/** The numbers of the first `count` cases from the given menus. Default: those of one deal of the deck. */
export function caseNumbers(menus, count) {
  const places = DECK.flatMap((menu, place) => (menus.includes(menu) ? place : []));
  const numberOf = (i) => Math.floor(i / places.length) * DECK.length + places[i % places.length];
  return Array.from({ length: count ?? places.length }, (_, i) => numberOf(i));
}
