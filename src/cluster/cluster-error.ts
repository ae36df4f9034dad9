/** A failure of the cluster, which says nothing about the requests. Its message never holds a password. */
export class ClusterError extends Error {
  override readonly name = 'ClusterError';

  constructor(
    readonly code: 'missing-package' | 'redis-failed' | 'no-worker',
    message: string,
  ) {
    super(message);
  }
}
