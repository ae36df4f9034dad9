import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

/** Only there to end a hang. */
const PATIENCE = 60_000;

export function launch(...args: string[]): Promise<Browser> {
  const executablePath = ['chromium', 'chromium-browser']
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on the PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath, args });
}

/** V8 has no switch for SIMD itself, but refuses it on an x86 processor without SSE4.1. */
export const WITHOUT_SIMD = '--js-flags=--no-enable-sse4-1';
export const canLackSimd = process.arch === 'x64';

/** A browser with these flags, for the length of one test. */
export async function launchForTest(...args: string[]): Promise<Browser> {
  const browser = await launch(...args);
  onTestFinished(() => browser.close());
  return browser;
}

/** Opens a page for one test, which fails if the page throws, breaches its policy or calls on another origin. */
export async function visit(browser: Browser, url: string, options?: BrowserContextOptions) {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.setDefaultTimeout(PATIENCE);
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
