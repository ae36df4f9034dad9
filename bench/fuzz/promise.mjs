// What every call promises, whatever it is given. A breach throws.
import assert from 'node:assert/strict';
import { PricingError } from 'freebound';
import { attempt } from '../support/pricing.mjs';

export function assertFinite(value, path = 'result') {
  if (typeof value === 'number') assert.ok(Number.isFinite(value), `${path} is ${value}`);
  else if (value instanceof Float64Array)
    assertFinite(
      value.find((each) => !Number.isFinite(each)),
      `an entry of ${path}`,
    );
  else if (typeof value === 'object') for (const key in value) assertFinite(value[key], `${path}.${key}`);
}

/** 'answered' once `check` has passed the result, or the code of a deliberate refusal. */
export function outcomeOf(action, check = assertFinite) {
  const result = attempt(action);
  if (!(result instanceof Error)) {
    check(result);
    return 'answered';
  }
  // A cause is a trap or a fault of the code, which the library has only wrapped.
  if (!(result instanceof PricingError) || result.cause) throw result.cause ?? result;
  return result.code;
}

/** Returns a check that `action` still gives what it gave the first time. */
export function witness(action) {
  let first;
  return () => assert.deepEqual(action(), (first ??= action()), 'the next call was harmed');
}
