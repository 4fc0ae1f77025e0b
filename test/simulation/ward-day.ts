// One seeded day of a ward, on the virtual cloud.
import { PATIENT_FORMAT } from '../../lib/aws/patient-format.js';
import { patientRow } from '../../lib/console/summaries.js';
import { Random } from '../../lib/simulate/random.js';
import { START } from '../support/samples.js';
import { VirtualClock } from '../support/virtual/clock.js';
import { InjectedFault, VirtualCloud } from '../support/virtual/cloud.js';
import { VirtualGateway } from '../support/virtual/gateway.js';
import { cuffOf, DAY, drawSpells, during, HOUR, lengthOf, MINUTE, SECOND, wearableOf } from './plan.js';
import { Broken, checkDay, checkMessage, checkOutage, checkPatient } from './rules.js';

export const PATIENTS = 16;
const TEAM_LISTS = [['a', 'b'], ['a', 'b'], ['a', 'c'], ['b', 'a', 'c'], ['c']];
const CLOCKS = [0, 0, 0, 20 * SECOND, -45 * SECOND, 4 * MINUTE, -4 * MINUTE, -HOUR, 3 * HOUR];
/** Gateways send every 3 minutes when calm, so that a day takes few batches, and silence is timed to suit. */
const BATCH_SECONDS = 180;
const SETTINGS = {
  silence: { maintenanceAfterSeconds: 600, careTeamAfterSeconds: 1200, inEmergencyAfterSeconds: 420 },
};
const OWN_SETTINGS = [
  undefined,
  { escalation: { afterSeconds: 120 } },
  { limits: { rateHigh: { limit: 120 } } },
  { episodes: { clearAfterSeconds: 120 } },
];

/** Throws at the first rule that is broken. Returns counts of what happened. */
export async function wardDay(seed: number) {
  const random = new Random(seed);
  const clock = new VirtualClock(START);
  const cloud = new VirtualCloud(clock, { settings: SETTINGS, watchdogSeconds: 120 });
  const { roster, answers, settings } = cloud.parts;
  const someTime = () => START + 20 * MINUTE + Math.floor(random.next() * (DAY - 2 * HOUR));
  const sometimes = (perDay: number, make) => {
    for (let left = perDay; left > 0; left--) if (random.next() < left) make(someTime());
  };
  const counts = {
    spells: 0,
    takes: 0,
    snoozes: 0,
    pauses: 0,
    transfers: 0,
    changes: 0,
    outages: 0,
    duplicates: 0,
    faults: 0,
    recurrences: 0,
    summaries: 0,
  };

  const faults = [];
  const storms = [];
  sometimes(1.5, (from) => storms.push({ from, to: from + lengthOf(random, 20 * MINUTE, 4 * HOUR) }));
  let isCalm = false;
  cloud.fault = () => {
    if (isCalm || !during(storms, clock.time) || random.next() > 0.06) return undefined;
    faults.push(clock.time);
    return random.pick(['refuse', 'landed']);
  };
  /** People try again when a command fails, and give up when they are refused. */
  const persist = async (act) => {
    for (;;) {
      try {
        return await act();
      } catch (error) {
        if (error.name === 'AnswerError') return undefined;
        if (!(error instanceof InjectedFault) && error.name !== 'DispatchError') throw error;
      }
    }
  };
  const decoded = new WeakMap();
  const once = (key, make) => decoded.get(key) ?? decoded.set(key, make()).get(key);
  const readingsOf = (stored) => once(stored, () => patientRow(stored, clock.time, settings.defaults).readings);
  const storedOf = ({ id }) => {
    const { Item } = cloud.tables.GetItem({ TableName: 'patients', Key: { id: { S: id } } });
    return once(Item, () => PATIENT_FORMAT.decode(Item));
  };

  const carrierFails = random.next() < 0.4 && { from: someTime() };
  if (carrierFails) carrierFails.to = carrierFails.from + lengthOf(random, 30 * MINUTE, 90 * MINUTE);

  async function admit(id: string) {
    const hasHub = random.next() < 0.35;
    const spells = drawSpells(random, START, hasHub);
    const teams = random.pick(TEAM_LISTS);
    const moves = [{ at: 0, teams }];
    const patient = {
      id,
      spells,
      teams,
      moves,
      notes: [],
      movedAt: 0,
      texts: [],
      emails: [],
      answers: [],
      pauses: [],
      outages: [],
    };
    patient.teams0 = (time) => moves.findLast(({ at }) => at <= time).teams[0];
    counts.spells += spells.length;
    await roster.add(id, { teams });
    const gateway = (name, read, pace) => {
      const made = new VirtualGateway(cloud, id, name, read, {
        ...pace,
        clockMs: random.pick(CLOCKS),
        firstAt: START + Math.floor(random.next() * 3 * MINUTE),
      });
      patient.notes.push({ at: START, note: `${name}'s clock is ${made.clockMs} ms out` });
      made.publish = (payload, put) => {
        put(payload);
        if (random.next() > 0.01) return;
        clock.after(lengthOf(random, 1, 10 * MINUTE), () => {
          if (clock.time < START + DAY) counts.duplicates++;
          put(payload);
        });
      };
      return made;
    };
    patient.phone = gateway('phone', wearableOf(spells), { everySeconds: 30, batchSeconds: BATCH_SECONDS });
    if (hasHub) patient.hub = gateway('hub', cuffOf(spells), { everySeconds: 300 });

    // Much of what people do, they do during a danger.
    const near = (time) => {
      const spell = spells.length > 0 && random.next() < 0.6 && random.pick(spells);
      return spell ? spell.from + Math.floor((random.next() * 1.2 - 0.1) * (spell.to - spell.from)) : time;
    };
    const cutOff = (outage) => {
      if (patient.outages.some(({ from, to }) => from < outage.to + 15 * MINUTE && to > outage.from - 15 * MINUTE))
        return;
      counts.outages++;
      patient.outages.push(outage);
      clock.at(outage.from, () => patient.phone.goOffline());
      clock.at(outage.to, () => patient.phone.goOnline());
    };
    if (carrierFails) cutOff(carrierFails);
    sometimes(1.2, (time) => {
      const from = Math.max(near(time), START + 20 * MINUTE);
      cutOff({ from, to: Math.min(from + lengthOf(random, MINUTE, 8 * HOUR), START + DAY - 30 * MINUTE) });
    });
    sometimes(0.3, (time) =>
      clock.at(near(time), () => {
        // A step that the cloud can't see, in an outage, can't be told from a pause in the readings.
        if (patient.outages.some(({ from, to }) => clock.time > from - 10 * MINUTE && clock.time < to + 10 * MINUTE))
          return;
        const stepped = random.pick([patient.phone, patient.hub ?? patient.phone]);
        stepped.clockMs = random.pick(CLOCKS);
        patient.notes.push({ at: clock.time, note: `${stepped.name}'s clock is ${stepped.clockMs} ms out` });
      }),
    );
    sometimes(0.4, (time) =>
      clock.at(near(time), async () => {
        const pause = { from: clock.time, to: clock.time + lengthOf(random, 5 * MINUTE, HOUR) };
        counts.pauses++;
        patient.pauses.push(pause);
        await persist(() => roster.pause(id, pause.to));
      }),
    );
    sometimes(0.5, (time) =>
      clock.at(near(time), async () => {
        const next = random.pick(TEAM_LISTS.filter(([first]) => first !== patient.teams[0]));
        counts.transfers++;
        Object.assign(patient, { teams: next, movedAt: clock.time });
        moves.push({ at: clock.time, teams: next });
        await persist(() => roster.set(id, (profile) => ({ ...profile, teams: next })));
      }),
    );
    sometimes(0.5, (time) =>
      clock.at(near(time), async () => {
        const change = (own) => {
          patient.notes.push({ at: clock.time, note: `settings ${JSON.stringify(own)}` });
          return persist(() => roster.set(id, (profile) => ({ ...profile, settings: own })));
        };
        counts.changes++;
        // A published detector sees few of these dangers, so it is chosen only for the rest of an alarm that will last.
        const isLasting =
          storedOf(patient).alarm &&
          during(spells, clock.time)?.to > clock.time + 10 * MINUTE &&
          during(spells, patient.phone.sentUntil - 5 * MINUTE) === during(spells, clock.time) &&
          during(spells, clock.time).kind !== 'probe off';
        if (isLasting) await change({ detector: 'kalman-divergence' });
        clock.after(isLasting ? 9 * MINUTE : 0, () => change(random.pick(OWN_SETTINGS)));
      }),
    );
    return patient;
  }

  const ward = new Map();
  for (let i = 0; i < PATIENTS; i++) ward.set(`p${i}`, await admit(`p${i}`));

  async function answer(patient, team, episodeId) {
    const minutes = random.next() < 0.3 ? random.pick([5, 15, 60]) : undefined;
    const input = { name: 'Night nurse', team, minutes };
    if (!patient.teams.includes(team)) return;
    // It may take effect and fail all the same.
    patient.answers.push({ at: clock.time, forMs: minutes && minutes * MINUTE });
    counts[minutes ? 'snoozes' : 'takes']++;
    await persist(() => (minutes ? answers.snooze(episodeId, input) : answers.take(episodeId, input)));
  }

  const breaches = [];
  cloud.onMessage = (message) => {
    const patient = ward.get(/^[^\n]*?: (p\d+)(?:[ \n]|$)/.exec(message.text)?.[1]);
    if (!patient || message.team === 'operators' || message.text.includes('DATA from')) return;
    patient[message.channel === 'sms' ? 'texts' : 'emails'].push(message);
    try {
      checkMessage(patient, storedOf(patient), message);
    } catch (error) {
      breaches.push(error);
    }
    const episodeId = message.text.includes('take it') && /Event: (\w+)-/.exec(message.text)[1];
    if (episodeId && random.next() < 0.5)
      clock.after(lengthOf(random, 20 * SECOND, 12 * MINUTE), () => answer(patient, message.team, episodeId));
  };

  for (let time = START; time < START + DAY; time += 2 * MINUTE) {
    await clock.until(time);
    // An operator sends on the batches of a patient whose calls happened to fail five times running.
    for (const { reason, data } of cloud.quarantine.splice(0))
      if (reason.includes('could not be processed')) cloud.putRecord(data);
    if (breaches.length + cloud.errors.length > 0) throw breaches[0] ?? cloud.errors[0];
    for (const patient of ward.values()) checkPatient(patient, storedOf(patient), readingsOf, clock.time);
  }
  isCalm = true;
  await clock.until(START + DAY + 10 * MINUTE);
  for (const patient of ward.values())
    checkDay(
      patient,
      cloud.events.filter(({ patientId }) => patientId === patient.id),
      faults,
    );
  if (carrierFails && !faults.some((at) => at > carrierFails.from && at < carrierFails.to))
    checkOutage(cloud.messages, carrierFails, 20 * MINUTE);
  if (!(cloud.counts.get('DuplicateBatches') >= counts.duplicates))
    throw new Broken('Rule 2: a duplicate was taken for news');
  counts.faults = faults.length;
  counts.recurrences = cloud.events.filter(({ recurrence }) => recurrence).length;
  counts.summaries = cloud.messages.filter(({ text }) => / past |DATA from/.test(text)).length;
  return counts;
}
