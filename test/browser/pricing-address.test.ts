import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { EXAMPLES, exampleOf } from '../../examples/playground/pricing/examples.js';
import {
  box,
  button,
  editor,
  enterJson,
  expectPriceOf,
  failureOf,
  jsonOf,
  pick,
  settled,
  tab,
  usePlayground,
} from './pricing-page';

const [{ request: put }] = EXAMPLES;
const mine = { ...put, id: 'Zürich €100 📈', market: { spot: 93, rate: 0.03 } };
const broken = JSON.stringify(mine, null, 2).replace('93,', '93');
const open = usePlayground();

const nameOf = (page: Page) => page.locator('#example option:checked').textContent();
const hashOf = (page: Page) => page.evaluate(() => location.hash);
const linkTo = (text: string) => `#length=${text.length}&request=${Buffer.from(text).toString('base64url')}`;

async function goBack(page: Page, name: RegExp) {
  await page.goBack();
  await expect.poll(() => nameOf(page)).toMatch(name);
}

describe("the user's request", () => {
  it('survives a reload, and goes with its options to whoever gets the link', async () => {
    const page = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
    await enterJson(page, mine);
    await page.locator('#tolerance').selectOption('0.01');
    await page.reload();
    await expectPriceOf(page, mine, 0.01);
    await button(page, 'Copy link').click();
    await page.getByText('Copied').waitFor();
    const { hash, search } = new URL(await page.evaluate(() => navigator.clipboard.readText()));
    expect([hash, search]).toEqual([await hashOf(page), '']);

    const other = await open({ hash });
    await expectPriceOf(other, mine, 0.01);
    await tab(other, 'JSON').click();
    expect(JSON.parse(await jsonOf(other))).toEqual(mine);
  });

  it('is kept while it is broken, through Sliders and a reload, with no price', async () => {
    const page = await open();
    await enterJson(page, broken);
    for (const leave of [() => tab(page, 'Sliders').click(), () => page.reload()]) {
      await leave();
      expect(await page.locator('#sliders').innerText()).toContain('Its text is under JSON');
      await tab(page, 'JSON').click();
      expect(await jsonOf(page)).toBe(broken);
      expect(await failureOf(page)).toBe('Line 11: a comma is missing.');
      expect(await page.locator('#flag').isVisible()).toBe(false);
    }
  });

  it('has its name over its price after Back from another page', async () => {
    const page = await open();
    await pick(page, 'heston-put');
    await page.goto(await page.locator('link[rel=icon]').evaluate((link: HTMLLinkElement) => link.href));
    await goBack(page, /Heston/);
    await expectPriceOf(page, exampleOf('heston-put').request, 1e-3);
    await goBack(page, /^American put$/);
    await expectPriceOf(page, put);
  });

  it('comes back after Reset or an example, by Back, by undo and from the list', async () => {
    const page = await open();
    await enterJson(page, mine);
    expect(await nameOf(page)).toBe('My request 1: vanilla put, black-scholes');
    await button(page, 'Reset').click();
    await expectPriceOf(page, put);
    await goBack(page, /^My request 1/);
    await expectPriceOf(page, mine);

    await pick(page, 'digital-call');
    await editor(page).press('ControlOrMeta+z');
    await expectPriceOf(page, mine);

    await pick(page, 'bermudan-put');
    await tab(page, 'Sliders').click();
    await box(page, 'Spot').fill('120');
    await page.reload();
    expect(await box(page, 'Spot').inputValue()).toBe('120');
    await pick(page, '1');
    await expectPriceOf(page, mine);
  });

  it('is kept over a reload when it is too long for a link, and says so', async () => {
    const page = await open();
    const long = { ...mine, id: 'x'.repeat(60_000) };
    await enterJson(page, long);
    await page.reload();
    await expectPriceOf(page, mine);
    expect(await page.locator('#link-fault').innerText()).toContain('too long for a link');
  });
});

describe('a link', () => {
  it('that is damaged or huge gets a message, over an example under its own name', async () => {
    const page = await open();
    const whole = linkTo(JSON.stringify(mine));
    for (const [hash, words] of [
      [whole.slice(0, -40), 'damaged'],
      [linkTo(' '.repeat(300_000)), 'too long'],
      ['#length=3&request=%%%', 'damaged'],
      ['#length=60000', 'too long'],
      ['#example=nothing', 'damaged'],
      ['#example=heston-put&tolerance=1e-300', 'damaged'],
    ]) {
      await pick(page, 'digital-call');
      await page.evaluate((to) => void (location.hash = to), hash);
      await expect.poll(() => page.locator('#link-fault').textContent()).toContain(words);
      expect(await nameOf(page)).toBe('American put');
      await expectPriceOf(page, put);
    }
    await pick(page, 'digital-call');
    expect(await page.locator('#link-fault').textContent()).toBe('');
  });

  it('brings text, never markup', async () => {
    const markup = '<i>x</i>';
    const page = await open({ hash: linkTo(JSON.stringify({ ...put, model: { type: markup, [markup]: 1 } })) });
    await tab(page, 'JSON').click();
    await settled(page);
    for (const text of [await nameOf(page), await failureOf(page), await jsonOf(page)]) expect(text).toContain(markup);
    expect(await page.locator('i').count()).toBe(0);
  });
});
