// What a release has stored must open in every later one. Add to test/fixtures/stored, and never change what is there.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeState } from '../../lib/alarms/state-layout.js';
import { step } from '../../lib/alarms/step.js';
import { jsonFormat } from '../../lib/aws/json-format.js';
import { PATIENT_FORMAT } from '../../lib/aws/patient-format.js';
import { episodeView, patientRow } from '../../lib/console/summaries.js';
import { parseSettings } from '../../lib/detect/settings.js';
import { decodeIngestState } from '../../lib/ingest/ingest-state.js';
import { decodeJob } from '../../lib/notify/job-format.js';
import { readToken } from '../../lib/notify/links.js';
import { sampleOf } from '../../lib/vitals/sample.js';

const stored = JSON.parse(readFileSync('test/fixtures/stored/version-1.json', 'utf8'), (key, value) =>
  key === 'B' ? Buffer.from(value, 'base64') : value,
);
/** Lists with an item for each row of a table that has grown since, and how many rows it had. */
const ROWS = { tracks: 11, values: 11, agesMs: 11, sensors: 7, pastLimitMs: 24 };
const plain = (value: unknown) =>
  JSON.parse(JSON.stringify(value), (key, each) =>
    ROWS[key] && Array.isArray(each) ? each.slice(0, ROWS[key]) : each,
  );

describe('version 1', () => {
  it.each(Object.keys(stored.states))("opens %s's state whole, and goes on to clear its emergency", (detector) => {
    const { B, decoded, episodeId } = stored.states[detector];
    const state = decodeState('p', B);
    expect(plain(state)).toMatchObject(decoded);
    const settings = parseSettings({ detector });
    const well = (i: number) => ({
      hr: 72 + (i % 2),
      pulse: 72,
      spo2: 97,
      resp: 15,
      abpSys: 120,
      abpDia: 70,
      abpMean: 87 + (i % 2),
    });
    const events = Array.from({ length: 1200 }, (_, i) =>
      step(settings, state, sampleOf(state.time + 1000, well(i))),
    ).flat();
    expect(events).toContainEqual(expect.objectContaining({ episodeId, change: 'cleared' }));
  });

  it("opens a patient's item, with its feed and its outbox", () => {
    const patient = PATIENT_FORMAT.decode(stored.patient.item);
    const { feed, outbox, ...rest } = stored.patient.decoded;
    const { gateway: id, lagMs: _, ...seen } = feed.ledger;
    expect(plain(patient)).toMatchObject({ ...rest, outbox: [...outbox, { type: 'wake' }] });
    expect(plain(decodeIngestState(patient.ingestState))).toMatchObject({
      latest: feed.recent,
      faulty: feed.faulty,
      gateways: [{ id, ...seen, lastTime: feed.recent.time }],
    });
    expect(patientRow(patient, patient.heardAt, parseSettings())).toMatchObject({ label: 'Bed 1', state: 'high' });
  });

  it('opens an episode, jobs and links', () => {
    expect(episodeView(jsonFormat('episode').decode(stored.episode), undefined, 0)).toMatchObject({
      priority: 'high',
      taken: { by: 'Night nurse' },
    });
    expect(stored.jobs.map(decodeJob).map(({ type }) => type)).toEqual(['event', 'wake', 'close']);
    expect(stored.tokens.map((token) => readToken(token, { current: 'key' }, 0).scope)).toEqual(['ward', 'episode']);
  });
});
