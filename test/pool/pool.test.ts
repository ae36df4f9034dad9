import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type Method, priceMany, PricingError } from '../../src/index';
import { recipes } from '../../src/methods/index';
import { createPool } from '../../src/pool/index';
import { nodeThreads } from '../../src/pool/node-threads';
import { poolOver } from '../../src/pool/pool';
import { revalue } from '../../src/risk/index';
import { heston, merton, under } from '../engines/models';
import {
  awkwardBook,
  comparable,
  endlessBook,
  endlessOptions,
  mixedBook,
  riskJob,
  surfaceBook,
  wasCutShort,
} from './books';

const folder = mkdtempSync(join(tmpdir(), 'freebound-pool-'));
afterAll(() => rmSync(folder, { recursive: true }));
beforeAll(() =>
  build({ input: 'src/pool/node-worker.ts', platform: 'node', output: { file: join(folder, 'worker.mjs') } }),
);

/** A pool of real threads. Each first runs `sabotage` on the words of every chunk that it gets. */
function poolOf(size: number, sabotage = '', load = './worker.mjs') {
  const file = join(folder, `${crypto.randomUUID()}.mjs`);
  const listener = `import fs from 'node:fs';
    import { parentPort } from 'node:worker_threads';
    parentPort.on('message', ({ words }) => { ${sabotage} });`;
  writeFileSync(file, `import "data:text/javascript,${encodeURIComponent(listener)}"; import '${load}';`);
  const pool = poolOver(nodeThreads(size, pathToFileURL(file)), 'pool');
  onTestFinished(() => pool.close());
  return pool;
}

describe('revalue', () => {
  it('gives what it gives on one thread, errors too, and counts positions', async () => {
    const [good, scenarios] = riskJob();
    const pool = poolOf(2);
    for (const positions of [good, [{ id: 'p', request: {}, quantity: 1 }, good[0], { spot: () => 1 }]]) {
      let progress;
      const onProgress = (latest) => (progress = latest);
      expect(await pool.revalue(positions, scenarios, { onProgress })).toEqual(revalue(positions, scenarios));
      expect(progress).toEqual({ done: positions.length, total: positions.length });
    }
  });

  it('refuses what revalue does, and takes a method by name', async () => {
    const pool = poolOf(1);
    await expect(pool.revalue([], [{ days: -1 }])).rejects.toMatchObject({ path: 'scenarios[0].days' });
    await expect(pool.revalue([], [], { greeks: [] })).rejects.toMatchObject({ path: 'options.greeks' });
    const job = [riskJob()[0].slice(0, 1), [{ spotReturn: 0.1 }]] as const;
    const method = 'christara-leung';
    expect(await pool.revalue(...job, { method })).toEqual(revalue(...job, { method: recipes[method] }));
  });
});

describe('results', () => {
  it('are those of priceMany, in order, for overlapping calls with their own options', async () => {
    const pool = poolOf(2);
    const calls = [
      [mixedBook(300), { tolerance: 1e-2 }],
      [mixedBook(17), { greeks: ['vega', 'rho'] }],
      [[], undefined],
    ] as const;
    const results = await Promise.all(calls.map(([book, options]) => pool.priceMany(book, options)));
    expect(results).toStrictEqual(calls.map(([book, options]) => priceMany(book, options)));
  });

  it('are by the recipe that is named', async () => {
    const pool = poolOf(1);
    const book = [under(heston), under(merton)];
    for (const [name, method] of Object.entries<Method>(recipes)) {
      const results = await pool.priceMany(book, { tolerance: 1, method: name });
      expect(comparable(results)).toStrictEqual(comparable(priceMany(book, { tolerance: 1, method })));
    }
    for (const method of ['unheard-of', { name: 'built' }] as string[]) {
      await expect(pool.priceMany(book, { method })).rejects.toMatchObject({
        code: 'invalid-input',
        path: 'options.method',
      });
    }
  });

  it('match priceMany for requests that cannot be cloned', async () => {
    const expected = priceMany(awkwardBook());
    expect(expected.filter((result) => !(result instanceof PricingError))).toHaveLength(8);
    expect(comparable(await poolOf(2).priceMany(awkwardBook()))).toStrictEqual(comparable(expected));
  });

  it('are of the book as it was at the call', async () => {
    const pool = poolOf(1);
    const dividends = [{ time: 0.5, amount: 1 }];
    const book = mixedBook(60).map((request) => ({ ...request, market: { ...request.market, dividends } }));
    const expected = priceMany(book);
    const pending = pool.priceMany(book);
    for (const { market } of book) market.spot = 50;
    dividends[0].amount = 5;
    expect(await pending).toStrictEqual(expected);
  });

  it('are the same from typed arrays, as they were at the call', async () => {
    const book = surfaceBook(4, (numbers) => Float64Array.from(numbers));
    const pending = poolOf(1).priceMany(book, { tolerance: 0.01 });
    (book[0].model as any).volatility.values[0].fill(1);
    const expected = priceMany(surfaceBook(4), { tolerance: 0.01 });
    expect(expected[0]).toHaveProperty('price');
    expect(await pending).toStrictEqual(expected);
  });

  it('come by the time limit', async () => {
    const results = await poolOf(1).priceMany(endlessBook.slice(0, 2), { ...endlessOptions, timeLimit: 30 });
    expect(results.map(wasCutShort)).toEqual([true, true]);
  });

  it('are not confused with what a loader posts', async () => {
    const noise = `import { parentPort } from 'node:worker_threads';
      for (const message of [{ 'watch:import': ['file:///a.js'] }, null, 'ready', { cells: [], words: [] }])
        parentPort.postMessage(message);`;
    writeFileSync(join(folder, 'noise.mjs'), noise);
    writeFileSync(join(folder, 'noisy.mjs'), `import './noise.mjs'; import './worker.mjs';`);
    const pool = poolOf(2, `parentPort.postMessage({ 'watch:require': [] })`, './noisy.mjs');
    expect(await pool.priceMany(mixedBook(40))).toStrictEqual(priceMany(mixedBook(40)));
  });

  it('come with progress that rises to the total', async () => {
    const counts: number[] = [];
    await poolOf(2).priceMany([...mixedBook(99), null as any], {
      onProgress: ({ done, total }) => counts.push(total - done),
    });
    expect(counts.length).toBeGreaterThan(2);
    expect(counts).toEqual([...new Set(counts)].sort((a, b) => b - a));
    expect(counts.at(-1)).toBe(0);
  });
});

describe('a worker that dies', () => {
  it('has its share redone', async () => {
    const mark = JSON.stringify(join(folder, 'died'));
    const once = `if (words.includes('r20') && !fs.existsSync(${mark})) { fs.writeFileSync(${mark}, ''); process.exit(1); }`;
    expect(await poolOf(2, once).priceMany(mixedBook(50))).toStrictEqual(priceMany(mixedBook(50)));
  });

  it('on one request every time costs only that request', async () => {
    const results = await poolOf(2, `if (words.includes('r5')) process.exit(7)`).priceMany(mixedBook(12));
    expect(results[5]).toBeInstanceOf(PricingError);
    expect(results[5]).toMatchObject({
      code: 'limit-exceeded',
      id: 'r5',
      message: expect.stringContaining('status 7'),
    });
    expect(results.toSpliced(5, 1)).toStrictEqual(priceMany(mixedBook(12)).toSpliced(5, 1));
  });

  it('before it has started fails the call', async () => {
    await expect(poolOf(2, '', './absent.mjs').priceMany(mixedBook(50))).rejects.toThrow(/could not start.*absent/);
  });
});

describe('stopping', () => {
  it('by a signal frees the thread for another call', async () => {
    const pool = poolOf(1);
    await pool.priceMany(mixedBook(1));
    const aborted = pool.priceMany(endlessBook, { ...endlessOptions, signal: AbortSignal.timeout(50) });
    const other = pool.priceMany(mixedBook(5));
    await expect(aborted).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(await other).toStrictEqual(priceMany(mixedBook(5)));
  });

  it('by a signal that has already aborted, or a callback that throws, rejects with that reason', async () => {
    const pool = poolOf(1);
    await expect(pool.priceMany(mixedBook(5), { signal: AbortSignal.abort('why') })).rejects.toBe('why');
    await expect(pool.priceMany(mixedBook(5), { onProgress: () => JSON.parse('{') })).rejects.toThrow(SyntaxError);
  });

  it('by close rejects the calls in hand and later ones', async () => {
    const pool = poolOf(2);
    const inHand = expect(pool.priceMany(endlessBook, endlessOptions)).rejects.toThrow('The pool is closed');
    await pool.close();
    await inHand;
    await expect(pool.priceMany([])).rejects.toThrow('The pool is closed');
  });
});

describe('bad arguments', () => {
  it.each([
    [[], { tolerance: -1 }, 'options.tolerance'],
    [[], Object.create({ maxWork: 0 }), 'options.maxWork'],
    [[], { tolerence: 1 }, 'options.tolerence'],
    [[], { signal: new AbortController() }, 'options.signal'],
    [[], { onProgress: true }, 'options.onProgress'],
    [[], null, 'options'],
    [{}, undefined, 'requests'],
  ])('reject the call: %j, %j', async (book: any, options, path) => {
    await expect(createPool().priceMany(book, options)).rejects.toMatchObject({ code: 'invalid-input', path });
  });

  it.each([0, 1.5, '2', 1e6])('include a size of %j', (size: any) => {
    expect(() => createPool({ size })).toThrow(/^options.size must be a whole number/);
  });
});
