import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../scripts/playground/serve.mjs';
import { canLackSimd, launch, launchForTest, visit, WITHOUT_SIMD } from './chromium';
import { BUNDLED_EXAMPLE, PAGE_EXAMPLES, PLAIN_EXAMPLE, Sites } from './sites';

const scratch = mkdtempSync(join(tmpdir(), 'freebound-browser-'));
let sites: Sites, browser: Browser, plain: string, inNode: any;

beforeAll(async () => {
  sites = new Sites(scratch);
  [browser, plain, inNode] = await Promise.all([launch(), sites.plain(), sites.reportInNode()]);
});

afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

async function urlOf(starting: Promise<{ url: string; close(): Promise<void> }>): Promise<string> {
  const { url, close } = await starting;
  onTestFinished(close);
  return url;
}

async function reportOf(page: Page): Promise<any> {
  await page.waitForFunction(() => 'report' in globalThis);
  return page.evaluate(() => (globalThis as any).report);
}

/** Engines round Math.exp and its kin differently. */
const toRounding = (value: unknown) =>
  JSON.parse(JSON.stringify(value), (_, each) => (typeof each === 'number' ? expect.closeTo(each, 9) : each));

describe('the packed package', () => {
  it('is right in Node, with which the pages are compared', () => {
    expect(inNode.put).toBeCloseTo(6.0903706, 4);
    expect(Math.abs(inNode.recipe - 6.0903706)).toBeLessThan(1e-2);
    expect(inNode.quotes).toEqual([2.35]);
    expect(inNode.risk).toBeCloseTo(20 - 6.0903706, 3);
    expect(inNode.kernels).toEqual(toRounding([3, 4, 3]));
    expect([inNode.control, inNode.obstacle, ...inNode.book.slice(0, -1)].every(Number.isFinite)).toBe(true);
    expect(inNode.book.at(-1)).toMatchObject({ code: 'invalid-input', path: 'market.spot' });
    expect(inNode.pool).toMatchObject({ aborted: 'TimeoutError', progress: { done: 44, total: 44 } });
  });

  it('has no example for a page beyond those run here', () => {
    expect(PAGE_EXAMPLES).toEqual([PLAIN_EXAMPLE, BUNDLED_EXAMPLE]);
  });

  it.each([
    ['a plain module script', PLAIN_EXAMPLE, () => serve(plain)],
    ['a Vite build', BUNDLED_EXAMPLE, async () => serve(await sites.viteBuild())],
    ["Vite's development server", BUNDLED_EXAMPLE, () => sites.viteServer()],
    ['a webpack build', BUNDLED_EXAMPLE, async () => serve(await sites.webpackBuild())],
  ])('gives the same from %s, in the page and on Web Workers', async (_, example, start) => {
    const page = await visit(browser, await urlOf(start()));
    const report = await reportOf(page);
    expect(report).toEqual(toRounding(inNode));
    expect(report.pool).toMatchObject({ book: report.book, recipe: report.recipe });
    const [, promised] = /textContent = .* \/\/ (.*)/.exec(example)!;
    expect(await page.locator('output:not(:empty)').textContent()).toBe(promised);
    await expect.poll(() => page.workers(), { timeout: 10_000 }).toEqual([]);
  });
});

describe('a page that cannot run it is told why', () => {
  const refusal = (words: string) => ({ code: 'unsupported', message: expect.stringContaining(words) });

  async function expectRefusals(engine: Browser, words: string, policy?: string) {
    const page = await visit(engine, `${await urlOf(serve(plain, { policy }))}probe.html`);
    const { book, pool, quotes, ...others } = await reportOf(page);
    expect(quotes).toEqual(inNode.quotes);
    for (const outcome of [book[0], pool.book[0], ...Object.values(others)])
      expect(outcome).toMatchObject(refusal(words));
  }

  it.runIf(canLackSimd)('without SIMD', async () => {
    await expectRefusals(await launchForTest(WITHOUT_SIMD), 'this engine, or its processor, has no SIMD');
  });

  it('without WebAssembly', async () => {
    await expectRefusals(await launchForTest('--js-flags=--jitless'), 'this engine has no WebAssembly');
  });

  it('under a policy that forbids WebAssembly', async () => {
    await expectRefusals(browser, "allow 'wasm-unsafe-eval'", "script-src 'self'");
  });

  it("when the worker's file is not served", async () => {
    const folder = await sites.plain('no-worker');
    rmSync(join(folder, 'freebound/web-worker.js'));
    const { put, pool } = await reportOf(await visit(browser, await urlOf(serve(folder))));
    expect(put).toBeCloseTo(inNode.put, 9);
    expect(pool).toMatchObject(refusal('web-worker.js did not load'));
  });
});
