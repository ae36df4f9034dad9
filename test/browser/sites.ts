// Sites made as a user would make them: from the packed package and the examples of docs/browser.md, with no
// configuration. Each page also loads probe.js.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { createServer } from 'vite';
import { npm } from '../../scripts/lib/processes.mjs';
import { POLICY } from '../../scripts/playground/serve.mjs';
import { blocksIn, needsPage } from '../docs/examples';

const run = promisify(execFile);

const PROBE = readFileSync('test/browser/probe.js', 'utf8');
const inGuide = (language: string) => blocksIn(language).filter(({ place }) => place.startsWith('docs/browser.md'));
const [{ code: PAGE }] = inGuide('html');
const [{ code: COPY_COMMAND }] = inGuide('sh');

export const PAGE_EXAMPLES = blocksIn('js', 'ts')
  .filter(needsPage)
  .map(({ code }) => code);
export const [PLAIN_EXAMPLE, BUNDLED_EXAMPLE] = PAGE_EXAMPLES;

function write(folder: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const withProbe = (example: string) => `import './probe.js';\n${example}`;
const bundlerSources = { 'index.html': PAGE, 'main.js': withProbe(BUNDLED_EXAMPLE), 'probe.js': PROBE };

/** Makes projects under `scratch`, which must lie outside the repository so that nothing resolves to its source. */
export class Sites {
  private readonly installed: string;

  constructor(private readonly scratch: string) {
    // dist/ is built already.
    npm(['pack', '--silent', '--ignore-scripts', '--pack-destination', scratch], { stdio: 'ignore' });
    const tarball = join(scratch, readdirSync(scratch)[0]);
    this.installed = write(join(scratch, 'installed'), { 'package.json': '{ "private": true }' });
    npm(['install', '--offline', '--no-audit', '--no-fund', '--silent', tarball], { cwd: this.installed });
  }

  async reportInNode() {
    const cwd = this.project('node', {
      'probe.mjs': `${PROBE}\nconsole.log(JSON.stringify(await globalThis.report));`,
    });
    return JSON.parse((await run(process.execPath, ['probe.mjs'], { cwd })).stdout);
  }

  /** This and the builds return the folder to serve. */
  async plain(name = 'plain'): Promise<string> {
    const fileOf = (entry = 'index') => `'./freebound/${entry === 'pool' ? 'pool-browser' : entry}.js'`;
    const probe = PROBE.replace(/'freebound(?:\/(\w+))?'/g, (_, entry) => fileOf(entry));
    const cwd = this.project(name, {
      'index.html': PAGE,
      'main.js': withProbe(PLAIN_EXAMPLE),
      'probe.html': PAGE.replace('main.js', 'probe.js'),
      'probe.js': probe,
    });
    await run('sh', ['-c', COPY_COMMAND], { cwd });
    return cwd;
  }

  async viteBuild(): Promise<string> {
    const cwd = this.project('vite', bundlerSources);
    await this.runBundler(cwd, [resolve('node_modules/vite/bin/vite.js'), 'build']);
    return join(cwd, 'dist');
  }

  async webpackBuild(): Promise<string> {
    const sources = { 'dist/index.html': PAGE, 'src/index.js': withProbe(BUNDLED_EXAMPLE), 'src/probe.js': PROBE };
    const cwd = this.project('webpack', sources);
    const script = `require(${JSON.stringify(resolve('node_modules/webpack'))})({}, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
    });`;
    await this.runBundler(cwd, ['--eval', script]);
    return join(cwd, 'dist');
  }

  /** Unlike a build, this moves the package's modules away from the worker's file. */
  async viteServer() {
    const server = await createServer({
      configFile: false,
      root: this.project('vite-server', bundlerSources),
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0, headers: { 'Content-Security-Policy': POLICY } },
    });
    await server.listen();
    return { url: server.resolvedUrls!.local[0], close: () => server.close() };
  }

  private project(name: string, files: Record<string, string>): string {
    cpSync(this.installed, join(this.scratch, name), { recursive: true, verbatimSymlinks: true });
    return write(join(this.scratch, name), files);
  }

  /** Without the test runner's NODE_ENV, which would make it a development build. */
  private runBundler(cwd: string, args: string[]) {
    return run(process.execPath, args, { cwd, env: { ...process.env, NODE_ENV: undefined } });
  }
}
