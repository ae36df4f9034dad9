import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const BLOCKS = PAGES.flatMap((page) => {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(\w+)\r?\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    language,
    code,
  }));
});

export const blocksIn = (...languages: string[]) => BLOCKS.filter(({ language }) => languages.includes(language));

/** These start workers from files in dist/, so they run with the cluster's tests. */
export const needsBuild = (block: { code: string }) =>
  /'freebound\/(pool|cluster)'/.test(block.code) && !needsPage(block);

/** These write to a page, so they run with the browser's tests. */
export const needsPage = ({ code }: { code: string }) => /\bdocument\./.test(code);
