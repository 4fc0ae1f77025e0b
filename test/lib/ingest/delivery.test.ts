import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PATIENT_FORMAT } from '../../../lib/aws/patient-format.js';
import { simulatePatient } from '../../../lib/simulate/patient.js';
import { sampleOf } from '../../../lib/vitals/sample.js';
import { processorInMemory, streamRecord } from '../../support/in-memory.js';
import { eventsOf, recordingOf, START } from '../../support/samples.js';

const well = (t: number) => ({ hr: 70 + (t % 3), pulse: 70 + (t % 2), spo2: 97 });
const racing = (t: number) => ({ hr: 185 + (t % 3), pulse: 185 + (t % 2), spo2: 97 });
const chunks = (samples) => Array.from({ length: samples.length / 30 }, (_, n) => samples.slice(n * 30, n * 30 + 30));
/** Batches of 30 s, of which those named show a racing heart. */
const batchesOf = (count: number, ...ill: number[]) =>
  chunks(recordingOf(count * 30, (t) => (ill.includes(Math.floor(t / 30)) ? racing(t) : well(t))));
const shifted = (samples, ms: number) => samples.map(({ time, values }) => ({ time: time + ms, values }));
const summary = (events) => events.map(({ kind, change }) => `${kind} ${change}`);

async function oneByOne(records, pipeline = processorInMemory()) {
  for (const record of records) expect(await pipeline.process([record])).toBeUndefined();
  return pipeline;
}

describe('delivery', () => {
  const samples = [
    ...simulatePatient({
      seed: 3,
      kit: 'icu',
      start: START,
      seconds: 1200,
      events: [{ scenario: 'tachyarrhythmia', atSeconds: 200, forSeconds: 100 }],
    }),
  ];
  const clean = eventsOf(samples).map(({ time, change }) => ({ time, change }));

  it('is unchanged by duplicates, shuffling within an invocation, and a replay of the whole stream', async () => {
    expect(clean).toHaveLength(2);
    await fc.assert(
      fc.asyncProperty(fc.gen(), async (gen) => {
        const records = chunks(samples).map((batch, n) => streamRecord(batch, n));
        const pipeline = processorInMemory();
        for (let from = 0; from < records.length; from += 5) {
          const again = chunks(samples).map((batch, n) =>
            streamRecord(batch, n, { receivedAt: samples[from * 30].time + 200_000 }),
          );
          const mixed = [
            ...records.slice(from, from + 5),
            ...gen(fc.subarray, again.slice(0, from + 5), { maxLength: 3 }),
          ];
          await pipeline.process(gen(fc.shuffledSubarray, mixed, { minLength: mixed.length }));
        }
        const stored = pipeline.parts.patients.items.get('p');
        await oneByOne(records, pipeline);
        expect(pipeline.events()).toMatchObject(clean);
        expect(pipeline.parts.patients.items.get('p')).toBe(stored);
      }),
      { numRuns: 15 },
    );
  });

  it('checks a late batch for danger, once, and counts it', async () => {
    const records = batchesOf(30, 3).map((batch, n) => streamRecord(batch, n));
    const [late] = records.splice(3, 1);
    const pipeline = await oneByOne([...records.slice(0, 8), late, ...records.slice(8), late]);
    expect(summary(pipeline.events())).toEqual(['emergency opened', 'emergency cleared']);
    expect(pipeline.events()[0]).toMatchObject({
      priority: 'high',
      time: new Date(START + 100_000).toISOString(),
      reason: expect.stringMatching(/^In readings that arrived late: Fast heart/),
    });
    expect(pipeline.counts).toMatchObject({ LateBatches: 1, DuplicateBatches: 1 });
  });

  it("takes in a second gateway's cuff reading that is a little behind the first's data", async () => {
    const cuff = streamRecord([sampleOf(START + 100_000, { nibpSys: 68, nibpDia: 40 })], 0, {
      gatewayId: 'hub',
      receivedAt: START + 125_000,
    });
    const pipeline = await oneByOne([...batchesOf(4).map((batch, n) => streamRecord(batch, n)), cuff, cuff]);
    expect(pipeline.events()).toMatchObject([{ priority: 'high', time: new Date(START + 100_000).toISOString() }]);
    expect(pipeline.counts.DuplicateBatches).toBe(1);
  });

  it('goes on when a gateway restarts its sequence', async () => {
    const pipeline = await oneByOne(batchesOf(8, 6).map((batch, n) => streamRecord(batch, n % 5)));
    expect(pipeline.events()).toMatchObject([{ reason: expect.stringMatching(/^Fast heart/) }]);
  });

  it("goes on when a gateway's clock is set back an hour, and takes no replay for new data", async () => {
    const records = batchesOf(30, 1, 20).map((batch, n) =>
      streamRecord(n < 15 ? batch : shifted(batch, -3_600_000), n, { receivedAt: batch.at(-1).time }),
    );
    const pipeline = await oneByOne([...records, ...records]);
    expect(summary(pipeline.events())).toEqual(['emergency opened', 'emergency cleared', 'emergency opened']);
  });

  it.each([Date.UTC(2161, 0, 1), 0])('sets aside a clock at %d with one notice, and is not blinded', async (wrong) => {
    const records = batchesOf(8, 6).map((batch, n) =>
      streamRecord(n === 2 || n === 3 ? shifted(batch, wrong - START) : batch, n, { receivedAt: batch.at(-1).time }),
    );
    const pipeline = await oneByOne([...records, ...records]);
    expect(summary(pipeline.events())).toEqual(['sensor-fault opened', 'sensor-fault cleared', 'emergency opened']);
    expect(pipeline.setAside.slice(0, 2)).toMatchObject(
      [2, 3].map((n) => ({ data: records[n].data, reason: expect.stringContaining("gateway's clock") })),
    );
  });

  it('still raises a danger that a gateway with a wrong clock shows', async () => {
    const [batch] = batchesOf(1, 0);
    const pipeline = await oneByOne([streamRecord(shifted(batch, -START), 0, { receivedAt: START })]);
    expect(pipeline.events()[0]).toMatchObject({ priority: 'high', time: expect.stringMatching(/^2025-12-31T23:59/) });
  });

  it('goes on when a gateway restarts with its clock set back', async () => {
    const records = batchesOf(30, 22).map((batch, n) =>
      streamRecord(n < 20 ? batch : shifted(batch, -240_000), n % 20, { receivedAt: batch.at(-1).time }),
    );
    const again = streamRecord(batchesOf(1)[0], 0, { receivedAt: START + 1e6 });
    const pipeline = await oneByOne([...records, ...records, again]);
    expect(summary(pipeline.events())).toEqual(['emergency opened']);
    expect(pipeline.counts.Batches).toBe(30);
  });

  it('keeps opening and clearing alarms under a clock that stays wrong', async () => {
    const pipeline = await oneByOne(
      batchesOf(30, 2, 25).map((batch, n) =>
        streamRecord(shifted(batch, 360_000), n, { receivedAt: batch.at(-1).time }),
      ),
    );
    expect(summary(pipeline.events())).toEqual([
      'sensor-fault opened',
      'emergency opened',
      'emergency cleared',
      'emergency opened',
    ]);
  });

  it("times a pause by the cloud's clock, not a slow gateway's", async () => {
    const records = batchesOf(50, 3, 44).map((batch, n) =>
      streamRecord(shifted(batch, -1_200_000), n, { receivedAt: batch.at(-1).time }),
    );
    const pipeline = await oneByOne(records.slice(0, 1));
    await pipeline.parts.patients.change('p', (patient) => ({
      ...patient,
      pause: { from: START + 30_000, until: START + 600_000 },
    }));
    expect((await oneByOne(records, pipeline)).events()).toMatchObject([
      { time: new Date(START + 1_330_000).toISOString() },
    ]);
  });

  it.each([{ temp: 36.8 }, { pulse: 511, spo2: 127 }])('does not take %j for being monitored', async (readings) => {
    const batches = chunks(recordingOf(90, (t) => (t < 30 ? well(t) : readings)));
    const pipeline = await oneByOne(batches.map((batch, n) => streamRecord(batch, n)));
    expect(pipeline.parts.patients.items.get('p').value.heardAt).toBe(START + 29_000);
  });

  it('ignores samples while a patient is paused', async () => {
    const pipeline = await oneByOne([streamRecord(batchesOf(1)[0], 0)]);
    await pipeline.parts.patients.change('p', (patient) => ({
      ...patient,
      pause: { from: START + 30_000, until: START + 120_000 },
    }));
    await oneByOne(
      batchesOf(6, 2, 5).map((batch, n) => streamRecord(batch, n)),
      pipeline,
    );
    expect(pipeline.events()).toMatchObject([{ time: new Date(START + 160_000).toISOString() }]);
  });
});

describe('one patient never holds up another', () => {
  const [ill] = batchesOf(1, 0);

  it('when input is bad', async () => {
    const bad = [
      streamRecord('{"version":1,"__proto__":{}}', 0),
      streamRecord('[', 0, { patientId: '../x' }),
      { sequenceNumber: 'x', data: 'AAAA' },
    ];
    const pipeline = processorInMemory();
    expect(await pipeline.process([...bad, streamRecord(ill, 0)])).toBeUndefined();
    expect(pipeline.setAside).toMatchObject(
      bad.map(({ data }, i) => ({ data, patientId: i === 0 ? 'p' : '_unknown' })),
    );
    expect(pipeline.events()).toHaveLength(1);
  });

  it.each([
    ['state', (item) => ({ ...item, state: { B: item.state.B.subarray(1) } })],
    ['item', (item) => ({ ...item, details: { S: '{' } })],
    ['version', (item) => ({ ...item, v: { N: '99' } })],
  ])('when the stored %s is unreadable', async (_, damage) => {
    const batches = batchesOf(2, 0, 1);
    const pipeline = await oneByOne([streamRecord(batches[0], 0)]);
    const { items } = pipeline.parts.patients;
    items.set('p', {
      value: PATIENT_FORMAT.decode({ ...damage(PATIENT_FORMAT.encode(items.get('p').value)), id: { S: 'p' } }),
    });
    await oneByOne([streamRecord(batches[1], 1)], pipeline);
    expect(pipeline.setAside).toMatchObject([{ kind: 'state', patientId: 'p' }]);
    expect(JSON.parse(atob(pipeline.setAside[0].data))).toHaveProperty('feed');
    expect(pipeline.jobs).toMatchObject([
      { type: 'event' },
      { type: 'close', episodeId: pipeline.events()[0].episodeId },
      { event: { change: 'opened' } },
    ]);
    expect(pipeline.counts.UnreadableStates).toBe(1);
  });

  it("when stored settings aren't valid", async () => {
    const pipeline = processorInMemory();
    await pipeline.parts.patients.change('p', () => ({
      id: 'p',
      heardAt: 0,
      outbox: [],
      profile: { settings: { detector: 'gone' } },
    }));
    expect((await oneByOne([streamRecord(ill, 0)], pipeline)).events()).toHaveLength(1);
  });

  function failingFor(isFailing: (id: string) => boolean, fail = () => Promise.reject(new Error('throttled'))) {
    const pipeline = processorInMemory();
    const { change } = pipeline.parts.patients;
    pipeline.parts.patients.change = (id, edit) => (isFailing(id) ? fail() : change(id, edit));
    const probe = streamRecord('{}', 0, { patientId: '_probe-1', receivedAt: START });
    return { pipeline, records: [...['a', 'b', 'c'].map((patientId) => streamRecord(ill, 0, { patientId })), probe] };
  }

  it('when one keeps failing: the stream is retried from there, and in the end their batches are parked', async () => {
    const { pipeline, records } = failingFor((id) => id === 'b');
    for (let retry = 0; retry < 4; retry++) expect(await pipeline.process(records)).toBe(records[1]);
    expect(pipeline.events().map(({ patientId }) => patientId)).toEqual(['a', 'c']);
    expect(pipeline.parts.marks.items.size).toBe(0);
    expect(await pipeline.process(records)).toBeUndefined();
    expect(pipeline.setAside).toMatchObject([{ patientId: 'b', data: records[1].data }]);
    expect(pipeline.parts.marks.items.size).toBe(1);
  });

  it('but in an outage nothing is parked', async () => {
    const { pipeline, records } = failingFor(() => true);
    for (let retry = 0; retry < 10; retry++) expect(await pipeline.process(records)).toBe(records[0]);
    expect(pipeline.setAside).toEqual([]);
  });

  it('when a call hangs until the deadline', async () => {
    const { pipeline, records } = failingFor(
      (id) => id === 'b',
      () => new Promise(() => {}),
    );
    expect(await pipeline.process(records, 500)).toBe(records[1]);
    expect(pipeline.events()).toHaveLength(2);
  });
});
