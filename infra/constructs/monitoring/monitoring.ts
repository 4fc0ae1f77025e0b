import { Stack } from 'aws-cdk-lib';
import {
  Alarm,
  AlarmStatusWidget,
  AlarmWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  type IMetric,
  TextWidget,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { Construct } from 'constructs';
import { counted, source } from './metrics.js';
import { type Symptom, symptomsOf, type Watched } from './symptoms.js';

const FULL_WIDTH = 24;

/** The operators' alarms, and a dashboard with a graph for each. */
export class Monitoring extends Construct {
  readonly dashboard: Dashboard;

  constructor(scope: Construct, id: string, watched: Watched) {
    super(scope, id);
    const sections = Object.entries(symptomsOf(watched)).map(([subject, symptoms]) => ({
      subject,
      graphs: symptoms.map((symptom) => ({ title: titleOf(symptom), alarm: this.addAlarm(symptom, watched) })),
    }));
    const alarms = sections.flatMap(({ graphs }) => graphs.map(({ alarm }) => alarm));

    // An account's dashboards share one list of names across regions.
    const dashboardName = `${watched.installation}-${Stack.of(this).region}`;
    this.dashboard = new Dashboard(this, 'Dashboard', { dashboardName });
    this.dashboard.addWidgets(new AlarmStatusWidget({ title: 'Alarms', alarms, width: FULL_WIDTH, height: 5 }));
    this.dashboard.addWidgets(...traffic(watched));
    for (const { subject, graphs } of sections) {
      this.dashboard.addWidgets(new TextWidget({ markdown: `## ${subject}`, width: FULL_WIDTH, height: 1 }));
      this.dashboard.addWidgets(...graphs.map((graph) => new AlarmWidget({ ...graph, width: FULL_WIDTH / 3 })));
    }
  }

  private addAlarm(symptom: Symptom, { installation, topics }: Watched): Alarm {
    const [datapointsToAlarm, evaluationPeriods] = symptom.periods ?? [1, 5];
    const alarm = new Alarm(this, titleOf(symptom), {
      alarmName: `${installation}-${titleOf(symptom)}`,
      alarmDescription: `${symptom.meaning} See docs/runbook.md#${symptom.entry.toLowerCase()}`,
      metric: symptom.metric,
      threshold: symptom.threshold ?? 1,
      comparisonOperator: symptom.comparison ?? ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      datapointsToAlarm,
      evaluationPeriods,
      treatMissingData: symptom.missing ?? TreatMissingData.NOT_BREACHING,
    });
    const tell = new SnsAction(topics.operators);
    alarm.addAlarmAction(tell);
    alarm.addOkAction(tell);
    return alarm;
  }
}

function titleOf({ entry, of }: Symptom): string {
  return of ? `${entry}-${of}` : entry;
}

function traffic({ installation, ingest, functions }: Watched): GraphWidget[] {
  const graph = (title: string, left: IMetric[]): GraphWidget =>
    new GraphWidget({ title, left, width: FULL_WIDTH / 3 });
  const detect = counted(installation, 'detect');
  const notify = counted(installation, 'notify');
  const upload = counted(installation, 'upload');
  return [
    graph('Batches in', [
      source('AWS/Kinesis', { StreamName: ingest.stream.streamName })('IncomingRecords'),
      detect('Batches'),
      detect('LateBatches'),
      detect('DuplicateBatches'),
      upload('UploadsRefused'),
      upload('UploadsThrottled'),
    ]),
    graph('Messages out', [notify('SmsPublished'), notify('EmailsPublished')]),
    graph(
      'Duration, p99',
      functions.map((each) => each.lambdaMetric('Duration', 'p99').with({ label: each.name })),
    ),
  ];
}
