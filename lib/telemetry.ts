/** Logs and metrics. Nothing given to it may hold a reading, a name or a contact. */
export interface Telemetry {
  count(metric: string, amount?: number): void;
  failure(what: string, error: unknown): void;
}
