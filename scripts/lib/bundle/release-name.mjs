import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { digest } from '../freshness.mjs';

/** A rollup plugin that fills in src/cluster/release.ts. A version alone would confuse two builds from git. */
export const releaseName = {
  name: 'release-name',
  load(id) {
    if (id !== resolve('build/compiled/cluster/release.js')) return null;
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    return `export const RELEASE = '${version}+${digest(['build/compiled']).slice(0, 12)}';`;
  },
};
