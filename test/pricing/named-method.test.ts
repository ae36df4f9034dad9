import { expect, it } from 'vitest';
import { methodNamed } from '../../src/pricing/named-method';
import { errorOf } from '../request/helpers';

const recipes = { 'clift-2007': { name: 'clift-2007' }, 'forsyth-labahn': { name: 'forsyth-labahn' } };

it('finds a recipe by its name, or suggests the near one', () => {
  expect(methodNamed('forsyth-labahn', recipes)).toBe(recipes['forsyth-labahn']);
  const error = errorOf(() => methodNamed('clift', recipes));
  expect(error).toMatchObject({ code: 'invalid-input', path: 'options.method' });
  expect(error.message).toContain('Did you mean "clift-2007"?');
  expect(errorOf(() => methodNamed('toString', recipes)).path).toBe('options.method');
});
