// What the tests of the playground's pricing tab do to its page, and read from it.
import { price } from 'freebound';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect } from 'vitest';
import { launch, visit } from './chromium';
import { startPlayground } from './playground-server';

export const PHONE = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

export const settled = (page: Page) => page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));

/** Serves the playground to the tests of one file. Returns how to open it, at a fragment if need be. */
export function usePlayground() {
  let browser: Browser, url: string, stop: () => Promise<void>;
  beforeAll(async () => {
    [browser, { url, stop }] = await Promise.all([launch(), startPlayground()]);
  });
  afterAll(async () => {
    await browser?.close();
    await stop?.();
  });
  return async function open({ hash = '', engine = browser, ...options }: Opening = {}) {
    const page = await visit(engine, url + hash, options);
    await settled(page);
    return page;
  };
}

type Opening = BrowserContextOptions & { hash?: string; engine?: Browser };

export const tab = (page: Page, name: string) => page.getByRole('tab', { name });
export const button = (page: Page, name: string) => page.getByRole('button', { name });
export const box = (page: Page, name: string) => page.getByRole('spinbutton', { name, exact: true });
export const slider = (page: Page, name: string) => page.getByRole('slider', { name, exact: true });
export const editor = (page: Page) => page.getByRole('textbox', { name: 'Request as JSON' });
export const jsonOf = async (page: Page) => (await page.locator('.cm-line').allTextContents()).join('\n');
export const failureOf = (page: Page) => page.locator('#failure').innerText();
export const plotsOf = (page: Page) =>
  page.locator('#plots [role=img]').evaluateAll((plots) => plots.map((plot) => plot.ariaLabel!));

export async function pick(page: Page, key: string) {
  await page.locator('#example').selectOption(key);
  await settled(page);
}

export async function enterJson(page: Page, request: unknown) {
  const text = typeof request === 'string' ? request : JSON.stringify(request, null, 2);
  await tab(page, 'JSON').click();
  await editor(page).press('ControlOrMeta+a');
  await (text ? page.keyboard.insertText(text) : page.keyboard.press('Delete'));
  await settled(page);
}

/** The page shows Node's price, and digits and a bar that cover Node's whole error bar. */
export async function expectPriceOf(page: Page, request: any, tolerance = 1e-4) {
  await settled(page);
  const expected = price(request, { tolerance });
  expect(Number(await page.locator('#price').getAttribute('title')), request.id).toBeCloseTo(expected.price, 9);
  const [shown, bar] = (await page.locator('#quote').innerText()).split('±').map(Number);
  expect(Math.abs(shown - expected.price) + expected.errorEstimate, request.id).toBeLessThan(bar + 1e-9);
  expect(bar, request.id).toBeLessThan(1.2 * expected.errorEstimate + 2e-8);
}
