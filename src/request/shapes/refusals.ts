import * as v from 'valibot';
import type { Shape } from './shape';

/** Takes nothing, and answers `invalid-input`. */
export function refused(complaint: (input: unknown) => string): Shape<never> {
  return {
    schema: () =>
      v.custom<never>(
        () => false,
        (issue) => complaint(issue.input),
      ),
    copy: () => undefined,
  };
}

/** Takes nothing, and answers that `feature` is `unsupported`. */
export function notBuilt(feature: string, advice = ''): Shape<never> {
  return {
    schema: () => v.never(`asks for ${feature}, which is not supported. ${advice}`.trim()),
    copy: () => undefined,
  };
}

/** Answers `limit-exceeded`, before `shape` reads anything, when `excess` has a complaint about the raw input. */
export function limited<T>(shape: Shape<T>, excess: (input: unknown) => string | undefined): Shape<T> {
  const { schema, copy } = shape;
  const withinLimit = () =>
    v.check<unknown, v.ErrorMessage<v.CheckIssue<unknown>>>(
      (input) => excess(input) === undefined,
      (issue) => excess(issue.input) ?? '',
    );
  return {
    schema: () => v.pipe(v.unknown(), withinLimit(), schema()),
    copy: (input) => (excess(input) === undefined ? copy(input) : undefined),
  };
}
