/** What a worker's `error` event means. It has no message if the file did not load. */
export const workerFailure = ({ message }) =>
  message ? `The worker failed: ${message}` : 'The worker did not load. Is the playground still being served?';
