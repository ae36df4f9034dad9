import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { describe, expect, it } from 'vitest';
import * as source from '../../src/index';
import { recipes } from '../../src/methods/index';
import { expectKnownValues, PORTABLE, PRINT, probeScript, project, run, WITH_POOL } from './project';

/** Where .ci/run installs it. */
const NEWEST = resolve('build/newest-node/bin/node');
const BOOK = readFileSync('examples/book.json', 'utf8');

const printedBy = (script: string) => run(project({ 'main.mjs': script }), process.execPath, ['main.mjs']);

for (const [name, node] of Object.entries({ 'this Node': process.execPath, 'the newest Node': NEWEST })) {
  describe.runIf(existsSync(node))(name, () => {
    it.each([
      ['import', 'main.mjs'],
      ['require', 'main.cjs'],
    ] as const)('gives the known values by %s', async (form, file) => {
      const folder = project({ [file]: probeScript(form, WITH_POOL) + PRINT });
      expectKnownValues(await run(folder, node, [file]), WITH_POOL);
    });
  });
}

describe('the build for Node', () => {
  it('reads an engine only when a request needs it', async () => {
    const printed = await printedBy(`import { readFileSync } from 'node:fs';
      import { createRequire } from 'node:module';
      import { price } from 'freebound';
      const { cache } = createRequire(import.meta.url);
      const read = (request) => (price(request), Object.keys(cache).map((file) => readFileSync(file, 'utf8')).join());
      const book = ${BOOK};
      const names = ['integral-equation', 'sliding-grid', 'replication'];
      const seen = [book[0], book[2], book.at(-1)].map(read).map((text) => names.filter((name) => text.includes(name)));
      console.log(JSON.stringify(seen));`);
    expect(JSON.parse(printed)).toEqual([
      ['integral-equation'],
      ['integral-equation', 'sliding-grid'],
      ['integral-equation', 'sliding-grid', 'replication'],
    ]);
  });

  it('has one PricingError for import and require', async () => {
    const printed = await printedBy(`import { createRequire } from 'node:module';
      import { PricingError } from 'freebound';
      console.log(PricingError.name, createRequire(import.meta.url)('freebound').PricingError === PricingError);`);
    expect(printed.trim()).toBe('PricingError true');
  });
});

// The other tests run on the source, and so would miss a name that was wrongly shortened.
it.each(['mjs', 'js'])(
  'dist/*.%s gives what the source does, to the last digit, by every recipe',
  async (extension) => {
    const everyResult = ({ priceMany }: typeof source, methods: typeof recipes, book: any[]) =>
      JSON.stringify(
        [undefined, ...Object.values(methods)].map((method) =>
          priceMany(book, { method, relativeTolerance: 1e-2, maxWork: 1e6, greeks: ['vega'] }),
        ),
      );
    const printed = await printedBy(`import * as built from './node_modules/freebound/dist/index.${extension}';
    import { recipes } from './node_modules/freebound/dist/methods.${extension}';
    console.log((${everyResult})(built, recipes, ${BOOK}));`);
    expect(JSON.parse(printed)).toEqual(JSON.parse(everyResult(source, recipes, JSON.parse(BOOK))));
  },
);

describe('a bundle for Node, run away from the package', () => {
  const expectKnownFrom = async (folder: string, file: string) => {
    const alone = project({ [file]: readFileSync(join(folder, file), 'utf8') });
    expectKnownValues(await run(alone, process.execPath, [file]), PORTABLE);
  };

  it.each<[string, 'import' | 'require', BuildOptions]>([
    ['an ES module', 'import', { format: 'esm', outfile: 'out.mjs' }],
    ['CommonJS', 'require', { format: 'cjs', outfile: 'out.cjs' }],
    ["an ES module, without the condition 'module'", 'import', { format: 'esm', outfile: 'out.mjs', conditions: [] }],
  ])('by esbuild, as %s', async (_, form, options) => {
    const folder = project({ 'main.js': probeScript(form, PORTABLE) + PRINT });
    await build({ absWorkingDir: folder, entryPoints: ['main.js'], bundle: true, platform: 'node', ...options });
    await expectKnownFrom(folder, options.outfile!);
  });

  it.each(['import', 'require'] as const)('by webpack, from %s', async (form) => {
    const folder = project({ 'main.js': probeScript(form, PORTABLE) + PRINT });
    const config = { target: 'node', mode: 'none', entry: './main.js', output: { path: folder, filename: 'out.cjs' } };
    const script = `require(${JSON.stringify(resolve('node_modules/webpack'))})(${JSON.stringify(config)}, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString('errors-warnings'));
    });`;
    await run(folder, process.execPath, ['--eval', script]);
    await expectKnownFrom(folder, 'out.cjs');
  });
});
