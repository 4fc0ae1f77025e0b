import { PATIENT_FORMAT } from '../../lib/aws/patient-format.js';
import { StreamProcessor } from '../../lib/ingest/stream-processor.js';
import { PatientSettings } from '../../lib/patients/patient-settings.js';
import { batchOf } from '../../lib/vitals/batch.js';

/** A table in memory. Values go through `copy` on their way in. */
function storeOf(copy = (_id: string, value) => value) {
  const items = new Map();
  return {
    items,
    get: async (id: string) => items.get(id),
    async change(id: string, change) {
      const value = await change(items.get(id)?.value);
      if (value !== undefined) items.set(id, { value: copy(id, value), revision: '' });
      return items.get(id);
    },
  };
}

/** The stream processor with everything around it in memory, for tests of its logic alone. */
export function processorInMemory() {
  const patients = storeOf((id, patient) =>
    PATIENT_FORMAT.decode({ ...PATIENT_FORMAT.encode(patient), id: { S: id } }),
  );
  const [jobs, setAside, counts] = [[], [], {}];
  const parts = {
    patients,
    marks: storeOf(),
    lists: {
      addMember: async () => {},
      openEpisodesOf: async () => [...new Set(jobs.flatMap(({ event }) => event?.episodeId ?? []))],
    },
    dispatcher: { send: async (sent) => void jobs.push(...sent) },
    quarantine: { put: async (entry) => void setAside.push(entry) },
    settings: new PatientSettings({}),
    telemetry: {
      count: (name: string, amount = 1) => Object.assign(counts, { [name]: (counts[name] ?? 0) + amount }),
      failure: () => {},
    },
    now: Date.now,
  };
  const processor = new StreamProcessor(parts);
  return {
    parts,
    jobs,
    setAside,
    counts,
    events: () => jobs.flatMap(({ event }) => event ?? []),
    process: (records, ms = 10_000) => processor.process(records, Date.now() + ms),
  };
}

let recordCount = 0;

/** What the IoT rule puts on the stream. By default the batch is received as its last sample is taken. */
export function streamRecord(samples, sequence: number, envelope = {}) {
  const payload = typeof samples === 'string' ? samples : JSON.stringify(batchOf(samples, sequence));
  const upload = {
    payload: btoa(payload),
    patientId: 'p',
    gatewayId: 'phone',
    receivedAt: samples.at(-1).time ?? 0,
    ...envelope,
  };
  return { sequenceNumber: String(recordCount++), data: btoa(JSON.stringify(upload)) };
}
