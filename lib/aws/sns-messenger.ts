import { type MessageAttributeValue, PublishCommand, type SNSClient } from '@aws-sdk/client-sns';
import { SendMessageCommand, type SQSClient } from '@aws-sdk/client-sqs';
import type { WardEvent } from '../alarms/event.js';
import type { Message, Messenger } from '../notify/messenger.js';
import { type Channel, teamTopic } from '../patients/teams.js';

export interface Destinations {
  readonly teamTopicPrefix: string;
  readonly eventsTopicArn: string;
  readonly operatorsTopicArn: string;
  readonly maintenanceQueueUrl: string;
}

// Carriers give transactional messages their most reliable route.
const TRANSACTIONAL = { 'AWS.SNS.SMS.SMSType': text('Transactional') };

export class SnsMessenger implements Messenger {
  constructor(
    private readonly sns: SNSClient,
    private readonly sqs: SQSClient,
    private readonly destinations: Destinations,
  ) {}

  async toTeam(team: string, channel: Channel, message: Message): Promise<void> {
    await this.sns.send(
      new PublishCommand({
        TopicArn: teamTopic(this.destinations.teamTopicPrefix, team, channel),
        Subject: message.subject,
        Message: message.text,
        MessageAttributes: channel === 'sms' ? TRANSACTIONAL : undefined,
      }),
    );
  }

  async toEventsTopic(event: WardEvent): Promise<void> {
    await this.sns.send(
      new PublishCommand({
        TopicArn: this.destinations.eventsTopicArn,
        Message: JSON.stringify(event),
        MessageAttributes: { kind: text(event.kind), change: text(event.change), priority: text(event.priority) },
      }),
    );
  }

  async toOperators({ subject, text: Message }: Message): Promise<void> {
    await this.sns.send(
      new PublishCommand({ TopicArn: this.destinations.operatorsTopicArn, Subject: subject, Message }),
    );
  }

  async toMaintenance(event: WardEvent): Promise<void> {
    await this.sqs.send(
      new SendMessageCommand({ QueueUrl: this.destinations.maintenanceQueueUrl, MessageBody: JSON.stringify(event) }),
    );
  }
}

function text(StringValue: string): MessageAttributeValue {
  return { DataType: 'String', StringValue };
}
