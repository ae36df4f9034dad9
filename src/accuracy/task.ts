// A pricing is a coroutine that hands out its heavy work as jobs. Run side by side, pricings share SIMD lanes.

export interface Job {
  /** Does any number of the jobs that name it. Marks those that fail, and never throws. */
  readonly runner: (jobs: never[]) => void;
  failure?: unknown;
}

/** Resumed when the jobs that it yielded are done. */
export type Task<T> = Generator<readonly Job[], T, void>;

/** Runs tasks to their ends, pooling their jobs. One that throws, or whose job fails, yields `recover` of the error. */
export function runTasks<T, E>(tasks: readonly Task<T>[], recover: (error: unknown, index: number) => E): (T | E)[] {
  const results = new Array<T | E>(tasks.length);
  const waitingFor: (readonly Job[] | undefined)[] = tasks.map(() => undefined);
  for (let open = tasks.map((_, index) => index); open.length > 0;) {
    const pools = new Map<Job['runner'], Job[]>();
    open = open.filter((index) => {
      try {
        const failed = waitingFor[index]?.find((job) => job.failure !== undefined);
        if (failed) throw failed.failure;
        const next = tasks[index].next();
        if (next.done) results[index] = next.value;
        else for (const job of (waitingFor[index] = next.value)) poolOf(pools, job).push(job);
        return !next.done;
      } catch (error) {
        results[index] = recover(error, index);
        return false;
      }
    });
    for (const [runner, jobs] of pools) runner(jobs as never[]);
  }
  return results;
}

export function runTask<T>(task: Task<T>): T {
  return runTasks([task], (error) => {
    throw error;
  })[0];
}

function poolOf(pools: Map<Job['runner'], Job[]>, { runner }: Job): Job[] {
  let pool = pools.get(runner);
  if (!pool) pools.set(runner, (pool = []));
  return pool;
}

/** A task that has no jobs to hand out. */
// eslint-disable-next-line require-yield
export function* finished<T>(result: T): Task<T> {
  return result;
}
