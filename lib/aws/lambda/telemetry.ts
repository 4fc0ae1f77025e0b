import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import type { MiddlewareObj } from '@middy/core';
import type { Telemetry } from '../../telemetry.js';
import { UnfinishedRoundError } from '../../watch/watchdog.js';
import { variable } from './environment.js';

const logger = new Logger();
const metrics = new Metrics({ namespace: 'Wardline', defaultDimensions: { installation: variable('RULE_NAME') } });
const counts = new Map<string, number>();

export const telemetry: Telemetry = {
  count(metric, amount = 1) {
    counts.set(metric, (counts.get(metric) ?? 0) + amount);
  },
  failure(what, error) {
    telemetry.count('Failures');
    // An error's message can quote the data that caused it, so only its name and place are logged.
    const { name, stack = '' } = error instanceof Error ? error : new Error();
    logger.error(what, {
      error: name,
      at: stack
        .split('\n')
        .filter((line) => line.startsWith('    at '))
        .slice(0, 4),
    });
  },
};

function publishCounts(): void {
  if (counts.size === 0) return;
  for (const [metric, amount] of counts) metrics.addMetric(metric, 'Count', amount);
  counts.clear();
  metrics.publishStoredMetrics();
}

/** Ties logs to the invocation, publishes its counts as one line, and keeps an error's message from Lambda's own log. */
export function observed<Event, Result>(): MiddlewareObj<Event, Result> {
  return {
    before: ({ context }) => logger.addContext(context),
    after: publishCounts,
    onError(request) {
      const { error } = request;
      telemetry.failure('The invocation failed', error);
      publishCounts();
      if (!(error instanceof UnfinishedRoundError))
        request.error = Object.assign(new Error('See the log.'), { name: error?.name ?? 'Error' });
    },
  };
}
