import type { WardEvent } from '../alarms/event.js';
import type { WardlineError } from '../errors.js';
import { CallbackError, reasonOf } from './errors.js';
import type { Dropped, GatewayOptions } from './options.js';

/** Calls the app once the work in hand is done, so that a callback may throw, reject or use the gateway. */
export class Callbacks {
  constructor(private readonly options: GatewayOptions) {}

  event(event: WardEvent): void {
    this.call('onEvent', () => this.options.onEvent?.(event));
  }

  drop(dropped: Dropped): void {
    const { onDrop = ({ samples }) => warn(`The gateway's spool is full, and dropped ${samples} samples.`) } =
      this.options;
    this.call('onDrop', () => onDrop(dropped));
  }

  error(error: WardlineError): void {
    Promise.resolve(error)
      .then(this.options.onError ?? warn)
      .catch(() => warn(error));
  }

  private call(name: string, callback: () => unknown): void {
    Promise.resolve()
      .then(callback)
      .catch((cause) => this.error(new CallbackError(`${name} threw: ${reasonOf(cause)}`, { cause })));
  }
}

function warn(warning: string | Error): void {
  const { process } = globalThis as { process?: { emitWarning?(warning: string | Error): void } };
  if (process?.emitWarning) process.emitWarning(warning);
  else console.warn(warning);
}
