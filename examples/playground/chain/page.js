// The chain tab: a source of quotes and a market go to the worker, and its results to the smile and the table.
import { byId, element, setText } from '../page/dom.js';
import { counted, significant } from '../page/format.js';
import {
  forgetDateOrder,
  inFormWords,
  lockExercise,
  readChoices,
  readMarket,
  showFileMarket,
  showSampleMarket,
} from './market-form.js';
import { Remote } from './remote.js';
import { Smile } from './smile.js';
import { Ticks } from './ticks.js';

const MOST_BYTES = 50e6;
const MOST_PROBLEMS_SHOWN = 1000;

/** Unlike `file.text()`, this heeds the byte order mark of a spreadsheet's UTF-16. */
const textOf = (file) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result),
      onerror: () => reject(reader.error),
    });
    reader.readAsText(file);
  });

function showProblems(problems) {
  byId('problems').hidden = !problems.length;
  const cut = problems.length > MOST_PROBLEMS_SHOWN ? `, of which the first ${MOST_PROBLEMS_SHOWN} follow` : '';
  setText(byId('problem-count'), `Lines with problems: ${problems.length}${cut}`);
  const items = problems
    .slice(0, MOST_PROBLEMS_SHOWN)
    .map(({ line, message }) => element('li', {}, `Line ${line}: ${message}`));
  byId('problem-list').replaceChildren(...items);
}

function describeFee({ market: { borrowFee }, meetsForwards }) {
  if (!meetsForwards) return 'No fee explains the first expiries. Check the spot.';
  const first = significant(100 * borrowFee.values[0], 2);
  return `The fee starts at ${first}% a year, and theta includes it. A large one means that the spot or a dividend is off.`;
}

export function startChainPage() {
  const remote = new Remote();
  const smile = new Smile();
  const ticks = new Ticks(remote, ({ message }) => finish(message));
  /**
   * `{ name, text }` with `sample` or `file`, its `listing` as read by a `dateOrder`, and `isNew` until a file's market
   * has been filled in.
   */
  let source;
  /** The name of the source whose market is in the form. */
  let filledFrom;
  let expiries = [];
  let spot;
  const expiry = () => expiries[byId('expiry').selectedIndex];

  function finish(failure = '') {
    byId('chain').setAttribute('aria-busy', false);
    byId('chain-results').hidden = Boolean(failure);
    setText(byId('chain-failure'), inFormWords(failure));
    setText(byId('chain-working'), '');
    if (!failure) return;
    smile.stop();
    byId('chain-failure').scrollIntoView({ block: 'nearest' });
  }

  async function read(own) {
    if (own.file?.size > MOST_BYTES) throw new Error(`The file is larger than ${MOST_BYTES / 1e6} MB.`);
    if (own.sample && !own.text) {
      const { text, market } = await remote.call('sample', own.sample);
      own.text = text;
      showSampleMarket(market);
    }
    const { dateOrder } = readChoices();
    if (!own.listing || own.dateOrder !== dateOrder) {
      own.listing = await remote.call('read', { text: own.text, dateOrder });
      own.dateOrder = dateOrder;
    }
    const { listing } = own;
    showProblems(listing.problems);
    const count = listing.lines.length;
    if (!count) throw new Error('The file has no option that can be read.');
    setText(byId('source'), `${own.name}: ${counted(count, 'option')}`);
    if (own.isNew) setText(byId('market-hint'), showFileMarket(listing, own.name === filledFrom));
    own.isNew = false;
    filledFrom = own.name;
    lockExercise(Boolean(listing.options.exercise));
    return listing;
  }

  function listExpiries({ maturity }) {
    const chosen = expiry();
    expiries = [...new Set(maturity)];
    byId('expiry').replaceChildren(...expiries.map((each) => element('option', {}, String(each))));
    byId('expiry').selectedIndex = expiries.includes(chosen) ? expiries.indexOf(chosen) : expiries.length >> 1;
  }

  /** A newer call ends this one, at the worker's job that it waits for. */
  async function refresh() {
    for (const part of [remote, smile, ticks]) part.stop();
    byId('chain').setAttribute('aria-busy', true);
    setText(byId('chain-working'), 'Finding volatilities…');
    try {
      const listing = await read(source);
      const { exercise, impliesFee } = readChoices();
      const input = { ...listing, options: { exercise, ...listing.options }, market: readMarket(), impliesFee };
      const inverted = await remote.call('invert', input);
      setText(byId('fee'), impliesFee ? describeFee(inverted) : '');
      spot = inverted.market.spot;
      listExpiries(listing.options);
      await ticks.start(listing, inverted);
      finish();
      smile.show(inverted, expiry());
      ticks.table.scrollTo(expiry(), spot);
      await ticks.prepare();
    } catch ({ message }) {
      finish(message);
    }
  }

  function open(own) {
    source = own;
    setText(byId('source'), own.name);
    setText(byId('market-hint'), '');
    showProblems([]);
    if (own.name !== filledFrom) forgetDateOrder();
    refresh();
  }

  async function openFile(file) {
    if (!file) return;
    try {
      open({ name: file.name, file, isNew: true, text: file.size > MOST_BYTES ? '' : await textOf(file) });
    } catch ({ message }) {
      setText(byId('chain-failure'), `${file.name} cannot be read: ${message}`);
    }
  }

  const openSample = (sample) => open({ name: 'Generated quotes', sample });

  byId('pick').addEventListener('click', () => byId('file').click());
  byId('file').addEventListener('change', ({ target }) => {
    openFile(target.files[0]);
    // Or the same file, once mended, could not be picked again.
    target.value = '';
  });
  for (const type of ['dragover', 'drop']) {
    document.addEventListener(type, (event) => {
      if (byId('chain').hidden || !event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      if (type === 'drop') openFile(event.dataTransfer.files[0]);
    });
  }
  for (const button of document.querySelectorAll('[data-sample]'))
    button.addEventListener('click', () => openSample(button.dataset.sample));
  byId('chain-market').addEventListener('change', refresh);
  byId('chain-market').addEventListener('submit', (event) => event.preventDefault());
  byId('expiry').addEventListener('change', () => {
    smile.select(expiry());
    ticks.table.scrollTo(expiry(), spot);
  });
  openSample('small');
}
