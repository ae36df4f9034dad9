import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { expectKnownValues, installed, PORTABLE, probeScript, project, run } from './project';

const WRANGLER_CONDITIONS = ['workerd', 'worker', 'browser'];

/**
 * Bundles a script that declares `report()` as Wrangler does: by esbuild, with each .wasm file left as a module of its
 * own. `workerd test` then calls it, with no socket and no network.
 */
async function deploy(script: string, { conditions = WRANGLER_CONDITIONS, date = '2026-01-01' } = {}) {
  const handler = 'export default { async test() { console.log(JSON.stringify(await report())); } };';
  const folder = project({ 'main.js': script + handler });
  await build({
    absWorkingDir: folder,
    entryPoints: ['main.js'],
    outfile: 'worker.js',
    bundle: true,
    format: 'esm',
    target: 'es2024',
    keepNames: true,
    conditions,
    loader: { '.wasm': 'copy' },
  });
  const kernels = readdirSync(folder).filter((name) => name.endsWith('.wasm'));
  const modules = kernels.map((name) => `, (name = "${name}", wasm = embed "${name}")`).join('');
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "internet", network = (allow = [])),
      (name = "main", worker = (
        compatibilityDate = "${date}",
        modules = [(name = "worker.js", esModule = embed "worker.js")${modules}]
      ))
    ]);`,
  );
  return { kernels, printed: await run(folder, installed('workerd'), ['test', 'config.capnp']) };
}

const PUT = `import { priceMany } from 'freebound';
  const report = () => priceMany([{
    contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
    market: { spot: 100, rate: 0.05 },
    model: { type: 'black-scholes', volatility: 0.2 },
  }])[0];`;

it.each([
  ['import', '2026-01-01'],
  ['require', '2026-01-01'],
  // Before WeakRef.
  ['import', '2023-01-01'],
] as const)('workerd gives the known values by %s, at the compatibility date %s', async (form, date) => {
  expectKnownValues((await deploy(probeScript(form, PORTABLE), { date })).printed, PORTABLE);
});

it('a Worker that only prices carries one WebAssembly module', async () => {
  const { kernels, printed } = await deploy(PUT);
  expect(kernels).toEqual([expect.stringMatching(/^core/)]);
  expect(JSON.parse(printed).price).toBeCloseTo(6.0903706, 3);
});

it('a Worker bundled without the condition is told of it, and of no security policy', async () => {
  const { code, message } = JSON.parse((await deploy(PUT, { conditions: ['browser'] })).printed);
  expect(code).toBe('unsupported');
  expect(message).toContain("export condition 'workerd'");
  expect(message).not.toMatch(/policy/i);
});
