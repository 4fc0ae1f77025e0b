import { ArnFormat, Stack } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription, SmsSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Construct } from 'constructs';
import { DEFAULT_TEAM, teamTopic } from '../../lib/patients/teams.js';
import type { CheckedProps } from '../props.js';

/** The events topic, the operators' and the default care team. */
export class Topics extends Construct {
  readonly events: Topic;
  /** For those who run the installation. */
  readonly operators: Topic;
  /** What the ARN of every care team's topic begins with. */
  readonly teamArnPrefix: string;

  constructor(
    scope: Construct,
    id: string,
    key: IKey,
    { name, alarmEmail, alarmPhone, operatorEmail = alarmEmail }: CheckedProps,
  ) {
    super(scope, id);
    const topic = (topicId: string, topicName?: string): Topic =>
      new Topic(this, topicId, { topicName, masterKey: key, enforceSSL: true });
    const prefix = `${name}-team-`;
    this.teamArnPrefix = Stack.of(this).formatArn({ service: 'sns', resource: prefix });
    this.events = topic('Events');
    this.operators = topic('Operators');
    this.admitAlarms(key, name);
    if (operatorEmail) this.operators.addSubscription(new EmailSubscription(operatorEmail));

    const sms = topic('DefaultTeamSms', teamTopic(prefix, DEFAULT_TEAM, 'sms'));
    const email = topic('DefaultTeamEmail', teamTopic(prefix, DEFAULT_TEAM, 'email'));
    if (alarmPhone) sms.addSubscription(new SmsSubscription(alarmPhone));
    if (alarmEmail) email.addSubscription(new EmailSubscription(alarmEmail));
  }

  /** CloudWatch publishes as itself, so both the topic and its key must name it. */
  private admitAlarms(key: IKey, name: string): void {
    const stack = Stack.of(this);
    const principals = [new ServicePrincipal('cloudwatch.amazonaws.com')];
    const alarms = stack.formatArn({
      service: 'cloudwatch',
      resource: 'alarm',
      resourceName: `${name}-*`,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
    this.operators.addToResourcePolicy(
      new PolicyStatement({
        sid: 'OwnAlarms',
        principals,
        actions: ['sns:Publish'],
        resources: [this.operators.topicArn],
        conditions: { ArnLike: { 'aws:SourceArn': alarms } },
      }),
    );
    key.addToResourcePolicy(
      new PolicyStatement({
        principals,
        actions: ['kms:GenerateDataKey*', 'kms:Decrypt'],
        resources: ['*'],
        // Not every service passes its source on to KMS, and a refusal here would silence every alarm.
        conditions: { StringEqualsIfExists: { 'aws:SourceAccount': stack.account } },
      }),
    );
  }
}
