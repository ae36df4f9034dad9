import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { POLICY } from '../../scripts/playground/serve.mjs';
import { expectKnownValues, probeScript, project, WITH_POOL } from './project';

/** No name is looked up, and each service that would call home is off besides. */
const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.search.update': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.unified': false,
};

const FILES: Record<string, string> = { freebound: 'index', pool: 'pool-browser' };
const fileOf = (entry: string) => `./node_modules/freebound/dist/${FILES[entry] ?? entry}.js`;

/** Opens the probe in a page under a policy, and returns what it posts: its report, or what it threw. */
async function postedUnder(policy: string): Promise<string> {
  const folder = project({
    'index.html': '<!doctype html><meta charset="utf-8"><script type="module" src="main.js"></script>',
    'main.js': `${probeScript('import', WITH_POOL, fileOf)}
      report().then(JSON.stringify, String).then((body) => fetch('/', { method: 'POST', body }));`,
    'user.js': Object.entries(OFFLINE)
      .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
      .join(''),
  });
  const server = createServer(async (request, response) => {
    const file = join(folder, new URL(request.url!, 'http://127.0.0.1').pathname);
    if (request.method === 'POST') server.emit('posted', await text(request));
    if (request.method === 'POST' || !existsSync(file)) return response.writeHead(204).end();
    const type = file.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(200, { 'Content-Type': type, 'Content-Security-Policy': policy }).end(readFileSync(file));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`;
  // A release of Firefox heeds `services.settings.server` only with this variable.
  const env = { ...process.env, HOME: folder, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1', MOZ_CRASHREPORTER_DISABLE: '1' };
  const firefox = spawn('firefox-esr', ['--headless', '--no-remote', '--profile', folder, url], {
    env,
    stdio: 'ignore',
  });
  await once(firefox, 'spawn').catch(() => {
    throw new Error('This test needs firefox-esr on the PATH. On Debian: apt-get install firefox-esr');
  });
  const closed = once(firefox, 'close');
  onTestFinished(async () => {
    firefox.kill();
    await closed;
  });
  const [posted] = await Promise.race([once(server, 'posted'), closed.then(() => ['Firefox ended early'])]);
  return posted;
}

it('Firefox gives the known values, in the page and on a Web Worker', async () => {
  expectKnownValues(await postedUnder(POLICY), WITH_POOL);
});

it('Firefox under a policy that forbids WebAssembly is told what to allow', async () => {
  expect(await postedUnder("script-src 'self'")).toContain("allow 'wasm-unsafe-eval'");
});
