import { Duration } from 'aws-cdk-lib';
import { type IMetric, MathExpression, Metric } from 'aws-cdk-lib/aws-cloudwatch';

export const MINUTE: Duration = Duration.minutes(1);
export const FIVE_MINUTES: Duration = Duration.minutes(5);

type Source = (metricName: string, statistic?: string) => Metric;

/** The metrics of one namespace with exactly these dimensions, by the minute. */
export function source(namespace: string, dimensionsMap: Record<string, string>): Source {
  return (metricName, statistic = 'Sum') =>
    new Metric({ namespace, metricName, dimensionsMap, statistic, period: MINUTE });
}

/** What one function of one installation counts in lib/aws/lambda/telemetry.ts. */
export function counted(installation: string, service: string): Source {
  return source('Wardline', { installation, service });
}

/** The sum of counts that are each absent while they are zero. `id` must be unique within a graph. */
export function total(id: string, metrics: readonly IMetric[]): IMetric {
  const usingMetrics = Object.fromEntries(metrics.map((metric, index) => [`m${id}${index}`, metric]));
  const expression = `SUM([${Object.keys(usingMetrics).join(', ')}])`;
  return new MathExpression({ expression, usingMetrics, label: id, period: MINUTE });
}

/** A Metrics Insights query, for metrics whose dimensions aren't all known at synthesis. */
export function query(label: string, expression: string): IMetric {
  return new MathExpression({ expression, label, period: FIVE_MINUTES });
}

/** The age of a queue's oldest message while any is ready to be read. Escalation timers are old on purpose. */
export function ageOfWaiting(queueName: string): IMetric {
  const queue = source('AWS/SQS', { QueueName: queueName });
  const usingMetrics = {
    waiting: queue('ApproximateNumberOfMessagesVisible', 'Maximum'),
    age: queue('ApproximateAgeOfOldestMessage', 'Maximum'),
  };
  return new MathExpression({ expression: 'IF(waiting > 0, age, 0)', usingMetrics, label: 'Seconds', period: MINUTE });
}
