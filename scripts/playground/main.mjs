// `npm run playground -- [--port N]` builds the playground and serves it until interrupted.
import { parseArgs } from 'node:util';
import { buildPlayground } from './build.mjs';
import { serve } from './serve.mjs';

const FOLDER = 'build/playground';
const DEFAULT_PORT = 4173;

/** Without `--port`, a port in use gives way to the next. */
function readPort() {
  const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
  if (port === undefined) return { port: DEFAULT_PORT, strictPort: false };
  if (/^\d+$/.test(port) && Number(port) < 2 ** 16) return { port: Number(port) };
  throw new Error(`--port must be a whole number from 0 to 65535, but is "${port}".`);
}

try {
  const options = readPort();
  await buildPlayground(FOLDER);
  const { url } = await serve(FOLDER, options);
  console.log(`The playground is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`${error.message}\nUsage: npm run playground -- [--port N]`);
  process.exitCode = 2;
}
