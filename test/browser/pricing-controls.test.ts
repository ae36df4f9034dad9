import { price } from 'freebound';
import { describe, expect, it } from 'vitest';
import { EXAMPLES, exampleOf } from '../../examples/playground/pricing/examples.js';
import { tidy } from '../../examples/playground/page/format.js';
import { groupsOf, rangeOf } from '../../examples/playground/pricing/fields.js';
import { withField } from '../../examples/playground/pricing/linked-fields.js';
import {
  box,
  enterJson,
  expectPriceOf,
  failureOf,
  pick,
  plotsOf,
  settled,
  slider,
  tab,
  usePlayground,
} from './pricing-page';

const [{ request: put }] = EXAMPLES;
const open = usePlayground();

function variant(id: string, contract: object, market: object = {}) {
  const { request } = exampleOf(id);
  return { ...request, contract: { ...request.contract, ...contract }, market: { ...request.market, ...market } };
}

describe('a slider', () => {
  it('gives a price on its first step either way, in every example, and over the whole of a maturity', () => {
    const fixings = { fixings: [0.25, 0.5], accrued: { average: 97, fixings: 2 }, exercise: 'european' };
    const matrix = [
      [1, 0.5],
      [0.5, 1],
    ];
    const { request: worst } = exampleOf('worst-of-put');
    const others = [variant('american-asian', fixings), { ...worst, model: { ...worst.model, correlation: matrix } }];
    for (const request of [...EXAMPLES.map((example) => example.request), ...others]) {
      for (const { keys, value, path, choices } of groupsOf(request).flatMap(({ fields }) => fields)) {
        const isDiagonal = keys[1] === 'correlation' && keys.length === 4 && keys[2] === keys[3];
        if (choices || isDiagonal) continue;
        const { min, max, step } = rangeOf(keys, value);
        const ends = keys.at(-1) === 'maturity' ? [min, max] : [];
        for (const next of [value - step, value + step, ...ends].filter((each) => each >= min && each <= max)) {
          const moved = withField(request, keys, tidy(next));
          expect(() => price(moved, { tolerance: 1, maxWork: 1e4 }), `${request.id} ${path} ${next}`).not.toThrow();
        }
      }
    }
  });

  it("keeps a butterfly's strikes equally spaced", async () => {
    const page = await open();
    await pick(page, 'american-butterfly');
    await slider(page, 'Strike 1').press('ArrowRight');
    await expectPriceOf(page, variant('american-butterfly', { strikes: [91, 100, 109] }), 1e-3);
    await slider(page, 'Strike 2').press('ArrowLeft');
    await expectPriceOf(page, variant('american-butterfly', { strikes: [90, 99, 108] }), 1e-3);
    expect(await box(page, 'Strike 3').inputValue()).toBe('108');
    expect(await page.locator('#sliders').innerText()).toContain('Strike 1 and Strike 3 moved with it.');
  });

  it("takes a convertible's dates along with its maturity, and brings them back", async () => {
    const page = await open();
    await pick(page, 'callable-convertible');
    await slider(page, 'Maturity').press('ArrowLeft');
    const coupons = [0.95, 1.95, 2.95].map((time) => ({ time, amount: 4 }));
    const calls = [{ from: 1.45, to: 2.95, cleanPrice: 115 }];
    await expectPriceOf(page, variant('callable-convertible', { maturity: 2.95, coupons, calls }), 1e-2);
    await slider(page, 'Maturity').press('ArrowRight');
    await expectPriceOf(page, exampleOf('callable-convertible').request, 1e-2);
  });

  it('follows a number typed beyond its range', async () => {
    const page = await open();
    await box(page, 'Spot').fill('5800');
    await slider(page, 'Spot').press('ArrowLeft');
    expect(await box(page, 'Spot').inputValue()).toBe('5790');
  });
});

describe('a box', () => {
  it('steps by a small amount, from whatever it holds', async () => {
    const page = await open();
    for (const [name, typed, key, expected] of [
      ['Volatility', '0.2', 'ArrowUp', '0.21'],
      ['Volatility', '0.2137', 'ArrowDown', '0.2037'],
      ['Rate', '0.05', 'ArrowUp', '0.055'],
      ['Maturity', '0.01', 'ArrowDown', '0.0099'],
      ['Strike', '1.085', 'ArrowUp', '1.095'],
      ['Spot', '5800', 'ArrowUp', '5810'],
    ]) {
      await box(page, name).fill(typed);
      await box(page, name).press(key);
      expect(await box(page, name).inputValue()).toBe(expected);
    }
  });

  it('that is empty is still there after a look at the JSON', async () => {
    const page = await open();
    await box(page, 'Spot').fill('');
    for (const name of ['JSON', 'Sliders']) await tab(page, name).click();
    await settled(page);
    expect(await box(page, 'Spot').inputValue()).toBe('');
    expect(await failureOf(page)).toContain('market.spot');
    await box(page, 'Spot').fill('100');
    await expectPriceOf(page, put);
  });
});

describe('the plot of the boundary', () => {
  it('gives way to a sentence for a call without dividends', async () => {
    const page = await open();
    for (const id of ['american-put', 'bermudan-put', 'heston-put']) {
      await pick(page, id);
      await page.getByLabel('Right').selectOption('call');
      await settled(page);
      expect(await page.locator('#plots figure').last().innerText(), id).toContain('Early exercise never pays');
    }
  });

  it('shades the exercised side, on a scale that shows the spot and both sides', async () => {
    const page = await open();
    await page.locator('#tolerance').selectOption('0.01');
    for (const [request, sides] of [
      [put, 'below'],
      [variant('american-put', { right: 'call' }, { dividendYield: 0.08 }), 'above'],
      [variant('american-put', {}, { rate: -0.01, dividendYield: -0.02 }), 'between'],
      [variant('bermudan-put', {}), 'below'],
      [variant('put-with-dividends', {}), 'below'],
      [variant('put-with-dividends', { right: 'call' }, { rate: 0.01 }), 'above'],
      [variant('funded-straddle', { exercise: 'american' }, { dividendYield: 0.05 }), 'below above'],
      [variant('heston-put', {}), 'below'],
      [variant('american-spread', {}), 'above'],
      // The average is low and about to rise when the spot is high.
      [variant('american-asian', {}), 'above'],
      [variant('callable-convertible', {}), 'above'],
      [variant('defaultable-convertible', {}), 'above'],
    ]) {
      await enterJson(page, request);
      const [, scale, shade, at] = /on a scale (.*), shaded (.*) at (.*)/.exec((await plotsOf(page))[3])!;
      const spansOf = (text: string) =>
        [...text.matchAll(/from (\S+) to (\S+)/g)].map((span) => span.slice(1).map(Number));
      const [[min, max]] = spansOf(scale);
      const sideOf = ([low, high]: number[]) => (low === min ? 'below' : high === max ? 'above' : 'between');
      expect(spansOf(shade).map(sideOf).join(' '), request.id).toBe(sides);
      expect(min > 20 && min < 100 && max > 100 && max < 300, `${request.id} ${scale}`).toBe(true);
      if (!Array.isArray(request.market.spot) && request.contract.type !== 'asian') {
        expect(Number(at), request.id).toBeLessThan(request.contract.maturity);
      }
    }
  });

  it("paints a put's shade below its line, and none above", async () => {
    const page = await open();
    const opacities = await page
      .locator('#plots canvas')
      .last()
      .evaluate((canvas: HTMLCanvasElement) =>
        [0.25, 0.72].map((down) => {
          const { data } = canvas.getContext('2d')!.getImageData(canvas.width / 2, canvas.height * down, 9, 9);
          return Math.min(...data.filter((_, i) => i % 4 === 3));
        }),
      );
    expect(opacities.map((opacity) => opacity > 0)).toEqual([false, true]);
  });
});
