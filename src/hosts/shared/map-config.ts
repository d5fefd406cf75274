import { types } from 'node:util';
import { DiagnosticError } from '../../diagnostics/diagnostic';
import { describeValue, isRecord } from '../../options/schema';

export type MaybePromise<Value> = Value | Promise<Value>;

/** Stays synchronous where it can, so that an object gives an object. */
export const then = <Value, Result>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> => (types.isPromise(value) ? value.then(next) : next(value));

/**
 * Changes a configuration, and gives it in the form in which it came: an object, a promise, or a function that returns
 * either. Next looks for the `webpack` and `turbopack` keys without waiting for a promise.
 */
export function mapConfig<Config extends object>(
  config: unknown,
  hint: string,
  change: (config: Config) => MaybePromise<object>,
): object {
  const map = (value: unknown): object =>
    then(value, (given) => {
      if (isRecord(given)) return change(given as Config);
      const message = `The configuration that withOnDemand got is ${describeValue(given)}.`;
      throw new DiagnosticError({ code: 'invalid-option', message, hint });
    });
  return typeof config === 'function' ? (...args: unknown[]): object => map(config(...args)) : map(config);
}
