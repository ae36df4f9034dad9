import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const STAMPS = 'build/stamps';

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

// Contents rather than times, which a checkout or a copy changes.
export function digest(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder))
    hash.update(`${file.replaceAll(sep, '/')}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/** Calls `make` unless the files under `inputs` and `outputs` are as they were when it last succeeded. */
export function makeIfStale(name, { inputs, outputs }, make) {
  const stampFile = join(STAMPS, name);
  // Taken before the build, so that an edit made during it leaves the result stale.
  const inputDigest = digest(inputs);
  const stamp = () => `${inputDigest} ${digest(outputs)}\n`;
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp()) return;
  make();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stampFile, stamp());
}
