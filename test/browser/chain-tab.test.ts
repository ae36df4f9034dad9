import { readFile } from 'node:fs/promises';
import { price } from 'freebound';
import { expect, it } from 'vitest';
import { button, PHONE, tab, usePlayground } from './pricing-page';

const openPlayground = usePlayground();

const ready = async (page) => {
  await page.locator('#chain[aria-busy=false]').waitFor();
  await page.locator('[data-behind=true]:visible').waitFor({ state: 'detached' });
};
const fitted = async (page) => {
  await page.locator('#fit-progress').waitFor({ state: 'hidden' });
  return page.locator('#fit-status').innerText();
};
const field = (page, name) => page.locator(`#chain-market [name=${name}]`);
const failure = (page) => page.locator('#chain-failure').innerText();

async function open(options?) {
  const page = await openPlayground(options);
  await tab(page, 'Chain').click();
  await ready(page);
  return page;
}

async function load(page, content, name = 'mine.csv') {
  await page.setInputFiles('#file', { name, mimeType: 'text/csv', buffer: Buffer.from(content) });
  await page.locator('#source', { hasText: name }).waitFor();
  await ready(page);
}

async function set(page, values) {
  for (const [name, value] of Object.entries(values)) {
    await field(page, name).fill(String(value));
    await field(page, name).blur();
  }
  await ready(page);
}

async function download(page) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CSV').click()]);
  const [names, ...lines] = (await readFile(await file.path(), 'utf8'))
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(names.map((name, at) => [name, cells[at]])));
}

const MARKET = { spot: 50, rate: 0.03, dividends: [{ time: 0.3, amount: 0.5 }] };
const FORM = { spot: 50, rate: 3, dividends: '0.3 0.50' };
const HESTON = { type: 'heston', v0: 0.06, kappa: 1.5, theta: 0.09, volOfVol: 0.7, correlation: -0.6 };
const flat = { type: 'black-scholes', volatility: 0.3 };

const valuation = ({ expiry, strike, right }, market, model = flat, exercise = 'american') =>
  price(
    { contract: { type: 'vanilla', right, strike: +strike, maturity: +expiry, exercise }, market, model },
    { tolerance: 1e-5 },
  );

const LISTED = [0.25, 0.5, 1].flatMap((expiry) =>
  [44, 47, 50, 53, 56].flatMap((strike) => ['call', 'put'].map((right) => ({ expiry, strike, right }))),
);

function quotes(...pricing) {
  const lines = LISTED.map((option) => {
    const mid = valuation(option, ...pricing).price;
    return [...Object.values(option), (mid - 0.01).toFixed(5), (mid + 0.01).toFixed(5)].join();
  });
  return ['years,strike,type,bid,ask', ...lines].join('\n');
}

it('opens on generated quotes, with a fitted smile for each expiry', async () => {
  const page = await open();
  expect(await fitted(page)).toMatch(/^Fitted in .* error: 0\.0\d+ points/);
  const smiles = new Set();
  for (const index of [0, 1, 2, 3, 4, 5]) {
    await page.selectOption('#expiry', { index });
    smiles.add(await page.locator('#smile [role=img]').getAttribute('aria-label'));
    await page
      .locator('#greeks td', { hasText: await page.inputValue('#expiry') })
      .first()
      .waitFor();
  }
  expect(smiles.size).toBe(6);
});

it("finds a file's volatility, and downloads the Greeks at the moved spot without a request", async () => {
  const page = await open();
  const requests = [];
  page.on('request', (request) => /\/assets\/[\w-]+\.js$/.test(request.url()) || requests.push(request.url()));
  await load(page, quotes(MARKET));
  expect(await field(page, 'dividends').inputValue()).toBe('');
  expect(await page.locator('#market-hint').innerText()).toContain('it is a guess');
  await set(page, FORM);
  for (const move of ['0.5', '1', '4']) await page.fill('#moved-spot', move);
  await ready(page);
  expect(await page.locator('#tick-time').innerText()).toMatch(/^30 options at 52 in .*s$/);

  const rows = await download(page);
  expect(rows.map(({ line }) => +line)).toEqual(LISTED.map((_, row) => row + 2));
  for (const row of rows) {
    const truth = valuation(row, { ...MARKET, spot: 52 });
    expect(row).toMatchObject({ spot: '52', note: '' });
    expect(+row.volatility).toBeCloseTo(0.3, 3);
    for (const name of ['price', 'delta', 'gamma']) expect(+row[name]).toBeCloseTo(truth[name], 2);
  }
  expect(
    await page
      .locator('#greeks tbody tr')
      .filter({ hasText: (+rows[14].price).toFixed(3) })
      .count(),
  ).toBe(1);
  expect(requests).toEqual([]);
});

it("recovers Heston's parameters", async () => {
  const page = await open();
  await load(page, quotes({ spot: 50, rate: 0.03 }, HESTON, 'european'));
  await field(page, 'exercise').selectOption('european');
  await set(page, { spot: 50, rate: 3 });
  await page.selectOption('#fit-kind', 'heston');
  const status = await fitted(page);
  for (const name of ['v0', 'kappa', 'theta', 'volOfVol', 'correlation']) {
    const [, value] = status.match(new RegExp(`${name} (-?\\d\\.?\\d*)`));
    expect(value / HESTON[name]).toBeCloseTo(1, 1);
  }
});

it('implies the fee that the market lacks', async () => {
  const page = await open();
  await load(page, quotes({ ...MARKET, borrowFee: 0.05 }));
  await field(page, 'impliesFee').check();
  await set(page, FORM);
  expect(await page.locator('#fee').innerText()).toMatch(/^The fee starts at 5% /);
  for (const { volatility } of await download(page)) expect(+volatility).toBeCloseTo(0.3, 2);
});

it('keeps 7,000 options in a few rows of the page, and stops and restarts their fit', async () => {
  const page = await open();
  await page.selectOption('#fit-kind', 'heston');
  await button(page, '7,000 options').click();
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Stop').click();
  expect(await fitted(page)).toBe('Stopped.');
  await button(page, 'Fit again').click();
  await page.locator('#fit-progress[value]').waitFor();
  await button(page, 'Stop').click();

  expect(await page.locator('#greeks table').getAttribute('aria-rowcount')).toBe('7001');
  expect(await page.locator('#greeks tr').count()).toBeLessThan(50);
  await page.getByRole('region', { name: 'Table of Greeks' }).press('End');
  expect(await page.locator('[aria-rowindex="7001"]').innerText()).toMatch(/^2028-01-21\s+124.7\s+put/);
  expect(await download(page)).toHaveLength(7000);
});

it('lists problems by line, and leaves their text and the name of the file as text', async () => {
  const page = await open();
  const markup = '<img src=x onerror=alert(1)>';
  await load(page, `${quotes(MARKET)}\n1,${markup},put,1,2\n1,50,=1+1,1,2\n`, `${markup}.csv`);
  const problems = await page.locator('#problem-list li').allInnerTexts();
  expect(problems).toEqual([
    expect.stringMatching(/^Line 32: .*<img src=x/),
    expect.stringMatching(/^Line 33: .*=1\+1/),
  ]);
  expect(await page.locator('#chain img').count()).toBe(0);
  expect(await download(page)).toHaveLength(30);
});

it('takes a dropped file, and one in UTF-16 with decimal commas', async () => {
  const page = await open();
  const text = quotes(MARKET);
  const dataTransfer = await page.evaluateHandle((own) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([own], 'dropped.csv'));
    return transfer;
  }, text);
  await page.dispatchEvent('#chain', 'drop', { dataTransfer });
  await page.locator('#source', { hasText: 'dropped.csv: 30 options' }).waitFor();
  await ready(page);
  const plain = await download(page);
  await load(page, Buffer.from(`\ufeff${text.replaceAll(',', '\t').replaceAll('.', ',')}`, 'utf16le'));
  expect((await download(page)).map(({ mid }) => mid)).toEqual(plain.map(({ mid }) => mid));
});

it('names what is wrong in place of a table, and goes on when it is mended', async () => {
  const page = await open();
  await load(page, 'Dear diary', 'letter.csv');
  expect(await failure(page)).toMatch(/header/);
  expect(await page.locator('#greeks').isVisible()).toBe(false);

  await load(page, 'As of,2020-01-02\nexpiry,strike,type,iv\n03/04/2020,50,put,30%\n03/04/2020,55,put,28%\n');
  expect(await failure(page)).toMatch(/"Date order"/);
  await field(page, 'dateOrder').selectOption('day-first');
  await ready(page);
  expect(await failure(page)).toMatch(/^Enter the spot/);
  await set(page, { spot: 50 });
  expect((await download(page))[0]).toMatchObject({
    expiry: '2020-04-03',
    volatility: expect.stringMatching(/^0\.(3|2999)/),
  });

  await set(page, { dividends: '2020-02-01 0.5\nsoon' });
  expect(await failure(page)).toMatch(/^Line 2 of the dividends/);
  await set(page, { dividends: '', valuationDate: '2021-01-01' });
  expect(await failure(page)).toMatch(/^Every option has expired/);
});

it("keeps a file's own volatility where exercise hides it", async () => {
  const page = await open();
  await load(page, 'Spot,100\nyears,strike,right,bid,ask,iv\n0.5,100,put,,,0.3\n0.5,115,put,,,0.1\n');
  await page.fill('#moved-spot', '10');
  const [, row] = await download(page);
  expect(row).toMatchObject({ volatility: '0.1', note: '' });
  const truth = valuation(row, { spot: 110, rate: 0.04 }, { ...flat, volatility: 0.1 });
  expect(+row.price).toBeCloseTo(truth.price, 2);
});

it('guesses the spot from a far expiry, and keeps a typed one for the same file', async () => {
  const page = await open();
  const far = quotes({ spot: 50, rate: 0.04 }, flat, 'european').replace(/^0\..*\n/gm, '');
  await load(page, far);
  expect(+(await field(page, 'spot').inputValue())).toBeCloseTo(50, 2);
  await set(page, { spot: 51 });
  await load(page, `${far}\nbad,line`);
  await page.locator('#problems').waitFor();
  expect(await field(page, 'spot').inputValue()).toBe('51');
});

it('downloads the new table on a click straight after an edit', async () => {
  const page = await open();
  await field(page, 'spot').fill('101');
  expect((await download(page))[0].spot).toBe('101');
});

it('says when a file mixes roots', async () => {
  const page = await open();
  await load(page, 'Spot,100\nAs of,2027-01-04\nsymbol,bid,ask\nAAA270618C00100000,6,7\nBBB270618C00100000,3,4\n');
  expect(await page.locator('#market-hint').innerText()).toContain('AAA and BBB');
});

it('works by keyboard', async () => {
  const page = await open();
  const stops = [];
  while (stops.at(-1) !== 'download' && stops.length < 40) {
    await page.keyboard.press('Tab');
    stops.push(await page.evaluate(() => document.activeElement.id || document.activeElement.name));
  }
  expect(stops).toEqual(
    expect.arrayContaining(['pick', 'spot', 'dividends', 'expiry', 'fit', 'moved-spot', 'greeks-view']),
  );
  await page.press('#moved-spot', 'ArrowRight');
  await page.locator('#tick-time', { hasText: 'at 100.05' }).waitFor();
});

it('fits a phone, and brings an error into view', async () => {
  const page = await open(PHONE);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
  await page.locator('#download').scrollIntoViewIfNeeded();
  await set(page, { timeZone: 'Atlantis' });
  const { y, height } = await page.locator('#chain-failure').boundingBox();
  expect(Math.round(y)).toBeGreaterThanOrEqual(0);
  expect(y + height).toBeLessThanOrEqual(PHONE.viewport.height);
});
