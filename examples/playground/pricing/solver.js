import { workerFailure } from '../page/worker-failure.js';

/** How long a job may hold up a newer one. Ending its worker at once would lose the warmed-up code at each slider step. */
const GRACE_MILLISECONDS = 200;

/** Runs jobs on one worker, and keeps only the newest waiting. A solve cannot be interrupted, so its worker is ended. */
export class Solver {
  #worker;
  #running;
  #waiting;
  #deadline;

  /** `onReply` gets each reply of worker.js, and whether a newer job is waiting. */
  submit(job, onReply) {
    this.#waiting = { job, onReply };
    if (this.#running) this.#limitRunning();
    else this.#next();
  }

  /** Nothing more is heard of any job so far. */
  cancel() {
    this.#waiting = undefined;
    if (!this.#running) return;
    this.#running.onReply = () => {};
    this.#limitRunning();
  }

  #limitRunning() {
    this.#deadline ??= setTimeout(() => {
      this.#endWorker();
      this.#next();
    }, GRACE_MILLISECONDS);
  }

  #next() {
    clearTimeout(this.#deadline);
    this.#running = this.#waiting;
    this.#deadline = this.#waiting = undefined;
    if (this.#running) (this.#worker ??= this.#startWorker()).postMessage(this.#running.job);
  }

  #receive(reply) {
    this.#running?.onReply(reply, this.#waiting !== undefined);
    if (reply.isLast) this.#next();
  }

  #startWorker() {
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => {
      this.#endWorker();
      this.#receive({ stage: 'valuation', error: { message: workerFailure(event) }, isLast: true });
    };
    return worker;
  }

  #endWorker() {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
