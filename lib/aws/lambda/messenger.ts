import { SNSClient } from '@aws-sdk/client-sns';
import { clientConfig } from '../client-config.js';
import { SnsMessenger } from '../sns-messenger.js';
import { variable } from './environment.js';
import { sqs } from './stores-and-queues.js';

export const messenger: SnsMessenger = new SnsMessenger(new SNSClient(clientConfig()), sqs, {
  teamTopicPrefix: variable('TEAM_TOPIC_PREFIX'),
  eventsTopicArn: variable('EVENTS_TOPIC_ARN'),
  operatorsTopicArn: variable('OPERATORS_TOPIC_ARN'),
  maintenanceQueueUrl: variable('MAINTENANCE_QUEUE_URL'),
});
