import { expect, it } from 'vitest';
import { sendSamples } from '../../lib/gateway/node/send-samples.js';
import { ALARM_EMAIL, ALARM_PHONE, synthesizedAssembly } from '../support/assembly.js';
import { scratchFolder } from '../support/command.js';
import { startForTest } from '../support/small-stack.js';
import { emergencySamples, sensorFaultSamples } from '../support/ward-samples.js';

async function upload(stack, patientId, samples) {
  await sendSamples(await stack.gatewayFor(patientId), samples, { publishesPerSecond: Number.POSITIVE_INFINITY });
  await stack.idle();
}

const notices = (stack) => stack.peek(stack.outputs.MaintenanceQueueUrl).map((body) => JSON.parse(body));

it('texts and emails an emergency, and sends a failing sensor to maintenance only', { timeout: 120_000 }, async () => {
  const stack = await startForTest({ assembly: await synthesizedAssembly() });
  await upload(stack, 'bed-2', sensorFaultSamples());
  expect(notices(stack)[0]).toMatchObject({ patientId: 'bed-2', kind: 'sensor-fault', change: 'opened' });
  expect(stack.inbox()).toEqual([]);

  await upload(stack, 'bed-1', emergencySamples());
  const alarm = expect.stringContaining('HIGH alarm: bed-1');
  expect(stack.inbox()).toContainEqual(expect.objectContaining({ protocol: 'sms', to: ALARM_PHONE, text: alarm }));
  expect(stack.inbox()).toContainEqual(expect.objectContaining({ protocol: 'email', to: ALARM_EMAIL, subject: alarm }));
  expect(stack.objectKeys(stack.outputs.QuarantineBucket)).toEqual([]);
});

it('resumes from a data folder, and repeats nothing when the same data comes again', { timeout: 120_000 }, async () => {
  const options = { assembly: await synthesizedAssembly(), dataFolder: scratchFolder() };
  const [emergency, fault] = [emergencySamples(), sensorFaultSamples()];
  const first = await startForTest(options);
  await upload(first, 'bed-1', emergency);
  await upload(first, 'bed-2', fault);
  const before = { inbox: first.inbox(), notices: notices(first) };
  expect(before.inbox).not.toEqual([]);
  expect(before.notices).not.toEqual([]);
  await first.stop();

  const second = await startForTest(options);
  await upload(second, 'bed-1', emergency);
  await upload(second, 'bed-2', fault);
  expect({ inbox: second.inbox(), notices: notices(second) }).toEqual(before);
});
