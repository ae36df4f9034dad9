import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { price } from 'freebound';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CASES } from '../../examples/playground/benchmark/cases.js';
import { EXAMPLES } from '../../examples/playground/pricing/examples.js';
import { POLICY } from '../../scripts/playground/serve.mjs';
import { canLackSimd, launchForTest, WITHOUT_SIMD } from './chromium';
import {
  box,
  button,
  editor,
  enterJson,
  expectPriceOf,
  failureOf,
  jsonOf,
  PHONE,
  pick,
  plotsOf,
  settled,
  tab,
  usePlayground,
} from './pricing-page';

const [{ request: put }] = EXAMPLES;
const open = usePlayground();

describe('the playground', () => {
  it('is served under its policy by its command', async () => {
    const server = spawn(process.execPath, ['scripts/playground/main.mjs', '--port', '0'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void server.kill());
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, 'data')))!;
    const response = await fetch(address);
    expect(response.headers.get('Content-Security-Policy')).toBe(POLICY);
    expect(await response.text()).toContain('freebound playground');
  });

  it("gives Node's price for every example, with its time and plots", async () => {
    const page = await open();
    for (const { title, request, tolerance } of EXAMPLES) {
      await page.getByLabel('Example', { exact: true }).selectOption({ label: title });
      await expectPriceOf(page, request, tolerance);
      expect(await page.locator('#verdict').innerText(), title).toMatch(/^Converged in .*\d m?s, by \w/);
      const { type, right, underlying, exercise = 'european' } = request.contract;
      // Several assets show today's boundary alone, and a call on the best, without a yield, waits for an ex-date.
      const waits = underlying === 'max' && right === 'call' && !request.market.dividendYield;
      const boundary = type === 'convertible' || (exercise !== 'european' && !waits) ? ['Exercise boundary'] : [];
      const plots = await plotsOf(page);
      expect(
        plots.map((plot) => plot.split(':')[0]),
        title,
      ).toEqual(['Value', 'Delta', 'Gamma', ...boundary]);
      expect(plots.join(), title).not.toMatch(/NaN|Infinity/);
    }
  });

  it("plots a put's value, Greeks and boundary over their known ranges", async () => {
    const page = await open();
    const [value, delta, gamma, boundary] = (await plotsOf(page)).map((plot) =>
      /from (\S+) to (\S+),/.exec(plot)!.slice(1).map(Number),
    );
    const critical = price(put).exerciseBoundary!;
    expect([value[1], delta[0], gamma[0], boundary[1]]).toEqual([40, -1, 0, 100]);
    expect(boundary[0]).toBeCloseTo(critical, 0);
    // At the boundary the pricing equation leaves gamma = 2rK / (σS)².
    expect(gamma[1]).toBeCloseTo((2 * 0.05 * 100) / (0.2 * critical) ** 2, 2);
  });

  it('keeps the sliders and the JSON in step, and resets', async () => {
    const page = await open();
    await page.getByRole('slider', { name: 'Strike' }).fill('110');
    await page.getByLabel('Right').selectOption('call');
    const call = { ...put, contract: { ...put.contract, strike: 110, right: 'call' } };
    await expectPriceOf(page, call);
    await tab(page, 'JSON').click();
    expect(JSON.parse(await jsonOf(page))).toEqual(call);

    const edited = { ...call, market: { spot: 1234, rate: 0.01 } };
    await enterJson(page, edited);
    await expectPriceOf(page, edited);
    await tab(page, 'Sliders').click();
    expect(await box(page, 'Spot').inputValue()).toBe('1234');
    await page.getByRole('button', { name: 'Reset' }).click();
    await expectPriceOf(page, put);
  });

  it('flags a price that ran out of work', async () => {
    const page = await open();
    await page.locator('#example').selectOption('heston-put');
    await page.getByLabel('Work limit').selectOption('10000');
    await settled(page);
    expect(await page.locator('#flag').innerText()).toBe('Not converged');
    expect(await page.locator('#budget').innerText()).toMatch(/times the tolerance/);
  });

  it('works by keyboard alone', async () => {
    const page = await open();
    async function press(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key).then(() => settled(page));
    }
    await press('Tab', 'ArrowRight', 'ArrowRight');
    expect(await page.getByRole('button', { name: 'Run' }).isVisible()).toBe(true);
    await press('Home', 'Tab', 'ArrowDown');
    const { request } = EXAMPLES[1];
    await expectPriceOf(page, request);
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight', 'ArrowRight');
    await expectPriceOf(page, { ...request, market: { ...request.market, spot: 102 } });
    await press('Shift+Tab', 'Shift+Tab', 'End', 'Tab', 'Tab');
    expect(await editor(page).and(page.locator(':focus')).count()).toBe(1);
    const text = await jsonOf(page);
    await press('x');
    expect(await failureOf(page)).toMatch(/^Line 1: x /);
    await press('ControlOrMeta+z', 'Tab');
    expect(await jsonOf(page)).toBe(text);
    expect(await page.locator('#json:focus-within').count()).toBe(0);
  });

  it('fits a phone, with the price in view while a slider moves', async () => {
    const page = await open(PHONE);
    const expectFit = async () => expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    await page.locator('#example').selectOption('kou-call');
    await page.getByRole('slider').last().tap();
    await settled(page);
    await expectFit();
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
    expect((await page.locator('#price').boundingBox())!.y).toBeGreaterThanOrEqual(0);
    await enterJson(page, { ...put, ['long'.repeat(50)]: 1 });
    await expectFit();
    await tab(page, 'Benchmark').tap();
    await page.getByRole('button', { name: 'Run' }).tap();
    await page.locator('#timings tbody tr').first().waitFor();
    await expectFit();
  });
});

describe('a long solve', () => {
  async function startLongSolve(options = {}) {
    const page = await open(options);
    await page.locator('#example').selectOption('heston-put');
    await settled(page);
    const ended = new Promise((resolve) => page.workers().at(-1)!.on('close', resolve));
    // Out of reach, so it would run to the limit on work.
    await page.getByLabel('Tolerance', { exact: true }).selectOption('0.000001');
    return { page, ended };
  }

  it('gives way to a newer request', async () => {
    const { page, ended } = await startLongSolve();
    await page.locator('#example').selectOption(put.id);
    await ended;
    await expectPriceOf(page, put);
  });

  it('can be stopped, and leaves no old price behind', async () => {
    const { page, ended } = await startLongSolve();
    await page.getByRole('button', { name: 'Stop' }).press('Enter');
    await ended;
    expect(await page.locator('#result').innerText()).toMatch(/^Stopped\.\D*$/);
    await page.locator('#example').selectOption(put.id);
    await expectPriceOf(page, put);
  });

  it('starts again after Stop, from the same key', async () => {
    const { page, ended } = await startLongSolve();
    await button(page, 'Stop').press('Enter');
    await ended;
    expect(await page.locator(':focus').innerText()).toBe('Solve again');
    await Promise.all([page.waitForEvent('worker'), page.keyboard.press('Enter')]);
    await button(page, 'Stop').waitFor();
    expect([await failureOf(page), await button(page, 'Solve again').count()]).toEqual(['', 0]);
  });

  it('covers no figure on a phone', async () => {
    const { page } = await startLongSolve(PHONE);
    await button(page, 'Stop').waitFor();
    const [figures, working] = await Promise.all(
      ['#valuation', '#working'].map((id) => page.locator(id).boundingBox()),
    );
    expect(working!.y).toBeGreaterThanOrEqual(figures!.y + figures!.height);
    expect(working!.x + working!.width).toBeLessThan(PHONE.viewport.width);
  });
});

describe('an error', () => {
  it('appears by its field in place of the price, until it is mended', async () => {
    const page = await open();
    const volatility = box(page, 'Volatility');
    const message = page.locator(`#${await volatility.getAttribute('aria-describedby')}`);
    for (const text of ['20', '-1', '']) {
      await volatility.fill(text);
      await settled(page);
      expect(await message.innerText()).toContain('model.volatility');
      expect(await volatility.getAttribute('aria-invalid')).toBe('true');
      expect(await page.locator('#price').isVisible()).toBe(false);
      expect(await plotsOf(page)).toEqual([]);
    }
    await volatility.fill('0.2');
    await expectPriceOf(page, put);
    expect(await page.locator('[aria-invalid=true], .error:not(:empty)').count()).toBe(0);
  });

  it('in the JSON is named, marked and led to, without the words of the engine', async () => {
    const page = await open();
    const onLine3 = (line: string) => `{\n  "id": "a",\n  ${line}\n  "model": {}\n}`;
    for (const [request, message, marked] of [
      [onLine3('"rate": .2,'), /^Line 3: \.2 needs a digit before its point/, '.2'],
      [onLine3(`"right": 'call',`), /^Line 3: 'call' has single quotes/, "'call'"],
      [onLine3('“right”: “call”,'), /^Line 3: “right” has curly quotes/, '“right”'],
      [onLine3('"spot": [40,],'), /^Line 3: remove the trailing comma before \]/, ','],
      [onLine3('"spot": 40'), /^Line 3: a comma is missing/, '0'],
      [onLine3('spot: 40,'), /^Line 3: spot needs double quotes/, 'spot'],
      [onLine3('"rate": 5%,'), /^Line 3: % cannot follow a number/, '%'],
      [onLine3('"spot": 040,'), /^Line 3: a number cannot have a leading zero/, '0'],
      [onLine3('"spot":\u00a040,'), /^Line 3: there is an invisible character/, '\u00a040'],
      [onLine3('// a note'), /^Line 3: JSON has no comments/, '// a note'],
      [{ ...put, market: { spot: 100, rate: '5%' } }, /^market\.rate/, '"rate": "5%"'],
    ] as const) {
      await enterJson(page, request);
      expect(await failureOf(page)).toMatch(message);
      expect((await page.locator('.cm-lintRange-error').allTextContents()).join('')).toBe(marked);
    }
    await tab(page, 'Sliders').click();
    await button(page, 'Go to line 12').click();
    await page.keyboard.type('"rate": 0.05');
    await expectPriceOf(page, put);
    expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
    expect(await page.locator('.cm-lineNumbers').innerText()).toMatch(/^1\n2\n3\n/);
  });

  it.each([640, 360])('is in view on a phone %i high', async (height) => {
    const page = await open({ ...PHONE, viewport: { width: 320, height } });
    async function expectInView(words: string) {
      await settled(page);
      expect(await failureOf(page)).toContain(words);
      const message = (await page.locator('#failure').boundingBox())!;
      expect(message.y).toBeGreaterThanOrEqual(0);
      expect(message.y + message.height).toBeLessThanOrEqual(height);
    }
    await pick(page, 'callable-convertible');
    await box(page, 'Volatility').fill('20');
    await expectInView('model.volatility');
    await enterJson(page, JSON.stringify(put, null, 2).replace('0.2', '.2'));
    await expectInView('Line 17');
  });

  it('is shown for JSON that is no request, in either editor', async () => {
    const page = await open();
    const deep = `{"market":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    for (const text of ['', 'null', '[]', '{"market":[null]}', deep]) {
      await enterJson(page, text);
      expect(await page.locator('#failure').innerText()).not.toBe('');
      await tab(page, 'Sliders').click();
      await settled(page);
    }
    await page.getByRole('button', { name: 'Reset' }).click();
    await expectPriceOf(page, put);
  });

  it('shows what the user wrote as text', async () => {
    const page = await open();
    const markup = '<i>x</i>';
    await enterJson(page, { ...put, market: { ...put.market, [markup]: 1 } });
    await tab(page, 'Sliders').click();
    await settled(page);
    expect(await box(page, markup).count()).toBe(1);
    expect(await page.locator('i').count()).toBe(0);
    await enterJson(page, { ...put, model: { type: markup, [markup]: 1 } });
    expect(await page.locator('#json-error').innerText()).toContain(markup);
    await tab(page, 'Sliders').click();
    await settled(page);
    expect(await page.locator('#sliders').innerText()).toContain(markup);
    expect(await page.locator('i').count()).toBe(0);
  });

  it.runIf(canLackSimd)('says so on both tabs when the engine has no SIMD', async () => {
    const page = await open({ engine: await launchForTest(WITHOUT_SIMD) });
    expect(await page.locator('#failure').innerText()).toContain('has no SIMD');
    await tab(page, 'Benchmark').click();
    await page.getByRole('button', { name: 'Run' }).click();
    expect(await page.locator('#benchmark-failure:not(:empty)').innerText()).toContain('has no SIMD');
  });
});

describe('the benchmark', () => {
  it('stops, starts again and times every kernel, whose variants agree', async () => {
    const page = await open();
    await tab(page, 'Benchmark').click();
    for (const name of ['Run', 'Stop', 'Run']) await page.getByRole('button', { name }).click();
    await page.getByRole('button', { name: 'Run' }).waitFor();
    expect(await page.locator('#benchmark-failure').textContent()).toBe('');
    const rows = await page.locator('#timings tbody tr').allInnerTexts();
    expect(rows.map((row) => row.split(' ')[0])).toEqual(CASES.map(({ name }) => name));
    for (const row of rows) expect(row).toMatch(/(\s[\d.]+){3}\s+[\d.]+×$/);
  });
});
