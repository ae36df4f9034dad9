import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { attempt } from '../support/pricing.mjs';

const FILE = new URL('../../build/accuracy-truth.jsonl', import.meta.url);

function readEntries() {
  const lines = existsSync(FILE) ? readFileSync(FILE, 'utf8').split('\n') : [];
  // An interrupted run may have left half a line.
  return lines.map((line) => attempt(() => JSON.parse(line))).filter(Array.isArray);
}

/** Wraps a costly function of JSON arguments. Every answer is saved; saved answers are used only with `reuse`. */
export function cached(compute, reuse) {
  const saved = new Map(reuse ? readEntries() : []);
  mkdirSync(new URL('.', FILE), { recursive: true });
  return (...args) => {
    const key = createHash('sha256').update(JSON.stringify(args)).digest('base64');
    if (saved.has(key)) return saved.get(key);
    const answer = compute(...args);
    appendFileSync(FILE, `${JSON.stringify([key, answer])}\n`);
    return answer;
  };
}
