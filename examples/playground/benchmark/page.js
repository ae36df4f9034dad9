// Starts and stops the benchmark's worker, and fills the table.
import { byId, element } from '../page/dom.js';
import { significant } from '../page/format.js';
import { workerFailure } from '../page/worker-failure.js';

/** The gain that fills a bar. */
const FULL_GAIN = 10;

function rowOf({ name, title, item, nanoseconds, agrees }) {
  const gain = nanoseconds.javascript / nanoseconds.simd;
  const bar = element('meter', { max: FULL_GAIN, value: gain, 'aria-hidden': true });
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, `${name} `, element('span', {}, `per ${item}`), element('small', {}, title)),
    ...['simd', 'javascript', 'public'].map((key) => element('td', {}, significant(nanoseconds[key], 3))),
    agrees ? element('td', {}, bar, `${gain.toFixed(1)}×`) : element('td', { class: 'error' }, 'Results differ'),
  );
}

export function startBenchmarkPage() {
  const [button, progress, failure, table] = ['run', 'progress', 'benchmark-failure', 'timings'].map(byId);
  let worker;

  function stop(outcome, message = '') {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
    worker = undefined;
    button.textContent = 'Run';
    progress.textContent = outcome;
    failure.textContent = message;
  }

  function receive({ data }) {
    if (!data.row) return stop('', data.failure);
    table.hidden = false;
    table.tBodies[0].append(rowOf(data.row));
    if (data.done === data.total) stop(`Timed ${data.total} kernels.`);
    else progress.textContent = `${data.done} of ${data.total}`;
  }

  function start() {
    worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = receive;
    worker.onerror = (event) => stop('', workerFailure(event));
    worker.postMessage('run');
    table.tBodies[0].replaceChildren();
    button.textContent = 'Stop';
    progress.textContent = 'Running…';
    failure.textContent = '';
  }

  button.addEventListener('click', () => (worker ? stop('Stopped.') : start()));
}
