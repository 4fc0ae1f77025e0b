import { WardlineError } from '../errors.js';

/** The config file can't be read, or isn't JSON. */
export class GatewayConfigError extends WardlineError {}

/** The readings were refused, and none of them was taken. */
export class ReadingError extends WardlineError {}

/** The spool can't be read or written, or part of it was damaged. Detection and sending go on. */
export class StorageError extends WardlineError {}

/** The cloud can't be reached, refused the gateway, or stopped answering. */
export class ConnectionError extends WardlineError {
  constructor(
    message: string,
    /** How many connections have failed since one last worked. */
    readonly failures: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The cloud answered a message with an HTTP status other than 202. A transport throws it. */
export class UploadError extends WardlineError {
  constructor(
    message: string,
    /** 400 drops the message, and 401 says that the gateway was revoked. After any other it is sent again. */
    readonly status: number,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** The bytes are not a measurement of that characteristic. */
export class MeasurementError extends WardlineError {}

/** One of the app's callbacks threw. Its error is the `cause`. */
export class CallbackError extends WardlineError {}

export function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message || String((cause as { code?: string }).code) : String(cause);
}
