import type { Method, PricingError } from '../index';
import { methodNamed } from '../pricing/named-method';
import { CommandError } from './command';

/** The recipe that `--method` names. Commands without it never load the recipes. */
export async function loadRecipe(name: string): Promise<Method> {
  const { recipes } = await import('../methods/recipes/index');
  try {
    return methodNamed(name, recipes);
  } catch (error) {
    throw new CommandError((error as PricingError).message.replace(/^options\./, '--'));
  }
}
