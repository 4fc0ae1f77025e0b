import { SendMessageBatchCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { WardlineError } from '../errors.js';
import { isUrgent } from '../notify/channels.js';
import { encodeJob } from '../notify/job-format.js';
import type { Dispatcher, Job } from '../patients/jobs.js';

/** SQS took only some of a batch of messages. */
class DispatchError extends WardlineError {}

const MAX_BATCH = 10;
const MAX_DELAY_SECONDS = 900;

export class DispatchQueues implements Dispatcher {
  constructor(
    private readonly client: SQSClient,
    private readonly urgentUrl: string,
    private readonly routineUrl: string,
  ) {}

  /** A delay is cut to SQS's longest, so a job can come early and must check the time. */
  async send(jobs: readonly Job[], delaySeconds = 0): Promise<void> {
    const delay = Math.min(Math.max(Math.ceil(delaySeconds), 0), MAX_DELAY_SECONDS);
    await this.sendTo(this.urgentUrl, jobs.filter(isUrgent), delay);
    await this.sendTo(
      this.routineUrl,
      jobs.filter((job) => !isUrgent(job)),
      delay,
    );
  }

  private async sendTo(QueueUrl: string, jobs: readonly Job[], DelaySeconds: number): Promise<void> {
    for (let from = 0; from < jobs.length; from += MAX_BATCH) {
      const Entries = jobs
        .slice(from, from + MAX_BATCH)
        .map((job, i) => ({ Id: `job${i}`, MessageBody: encodeJob(job), DelaySeconds }));
      const { Failed = [] } = await this.client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length > 0) throw new DispatchError(`SQS refused ${Failed.length} of the jobs: ${Failed[0].Code}.`);
    }
  }
}
