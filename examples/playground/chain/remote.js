import { workerFailure } from '../page/worker-failure.js';

/** Calls the jobs of worker.js, one at a time. */
export class Remote {
  #worker;
  #isBusy = false;

  /** Ends any job that is still running. */
  call(job, input, onProgress) {
    this.stop();
    this.#isBusy = true;
    const worker = (this.#worker ??= new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data: { progress, result, error } }) => {
        if (progress) return onProgress(progress);
        this.#isBusy = false;
        return error === undefined ? resolve(result) : reject(new Error(error));
      };
      worker.onerror = (event) => {
        this.stop();
        reject(new Error(workerFailure(event)));
      };
      worker.postMessage({ job, input });
    });
  }

  /** A job cannot be interrupted, so its worker is ended, with all that it held. The job's promise never settles. */
  stop() {
    if (!this.#isBusy) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
