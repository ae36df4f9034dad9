import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildPlayground } from '../../scripts/playground/build.mjs';
import { serve } from '../../scripts/playground/serve.mjs';

/** Serves the playground under its policy, from a folder of its own, so that several test files can do so at once. */
export async function startPlayground(): Promise<{ url: string; stop: () => Promise<void> }> {
  const folder = await mkdtemp(join(tmpdir(), 'freebound-playground-'));
  await buildPlayground(folder);
  const { url, close } = await serve(folder);
  return { url, stop: () => close().finally(() => rm(folder, { recursive: true })) };
}
