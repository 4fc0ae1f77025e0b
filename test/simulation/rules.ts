// The rules that always hold, checked against what was true of the patient and what people did.
import { during, isDanger, isHigh, MINUTE } from './plan.js';

/** How long a danger must show before it counts, and how long a message may then take, with calls failing. */
const [SHOWN_MS, GRACE_MS] = [4 * MINUTE, 8 * MINUTE];
const TAKE_MS = 30 * MINUTE;

const isCall = (text: string) => /^Wardline HIGH alarm: /.test(text);
const isPast = (text: string) => /\bpast (\w+ )?alarm/.test(text);
const overlaps = (spans, from: number, to: number) => spans.some((span) => span.from < to && span.to > from);

export class Broken extends Error {}

function must(holds, rule: number, patient, what: () => string) {
  if (!holds) throw new Broken(`Rule ${rule}, patient ${patient.id}: ${what()}`, { cause: storyOf(patient) });
}

/** The patient's day so far, a line for each thing. */
function storyOf({ spells, pauses, outages, answers, texts, moves, notes }) {
  const lines = [
    ...spells.map((spell) => [spell.from, named(spell)]),
    ...pauses.map(({ from, to }) => [from, `paused until ${when(to)}`]),
    ...outages.map(({ from, to }) => [from, `offline until ${when(to)}`]),
    ...answers.map(({ at, forMs }) => [at, forMs ? `snoozed for ${forMs / MINUTE} min` : 'taken']),
    ...moves.map(({ at, teams }) => [at, `teams ${teams}`]),
    ...notes.map(({ at, note }) => [at, note]),
    ...texts.map(({ at, team, text }) => [at, `SMS to ${team}: ${text.replace(/ https.*/, '')}`]),
  ];
  return lines
    .sort((a, b) => a[0] - b[0])
    .map(([at, line]) => `  ${when(at)} ${line}`)
    .join('\n');
}

const when = (time: number) => new Date(time).toISOString().slice(8, 19);
const named = ({ kind, from, to }) => `${kind} from ${when(from)} to ${when(to)}`;
const sourceOf = (patient, { kind }) => (kind === 'pressure' ? patient.hub : patient.phone);

/** The true time by which a spell has shown for long enough outside any pause, if it ever does. */
function shownAt(patient, { kind, from, to }) {
  const needed = kind === 'pressure' ? 6 * MINUTE : SHOWN_MS;
  // What is left of an arrest after a pause looks like sensors that were taken off in it.
  const starts = kind === 'arrest' ? [from] : [from, ...patient.pauses.map((pause) => pause.to + MINUTE)];
  const start = starts.find(
    (at) =>
      at >= from &&
      at + needed <= to &&
      !overlaps(patient.pauses, at - 2 * MINUTE + (at > from ? MINUTE : 0), at + needed),
  );
  return start === undefined ? undefined : start + needed;
}

/** Rules 1, 6 and 10, and the page's share of rule 9. It runs after each step. */
export function checkPatient(patient, stored, readingsOf, now: number) {
  const { spells, texts, answers } = patient;
  for (const spell of spells) {
    if (spell.from > now) break;
    if (!isHigh(spell) || spell.isDone) continue;
    const { sentUntil } = sourceOf(patient, spell);
    if (sentUntil >= shownAt(patient, spell)) spell.knownAt ??= now;
    if (!(now - spell.knownAt > GRACE_MS)) {
      spell.isDone = spell.knownAt === undefined && sentUntil > spell.to;
      continue;
    }
    // A danger that was paused over, and is the same as the one before, was never seen to go.
    const before = spells.findLast((other) => other.to <= spell.from && isHigh(other));
    const isSameAgain = before && overlaps(patient.pauses, before.to - MINUTE, spell.from + MINUTE);
    const isTold = texts.some(({ at, text }) => at >= spell.from && (isCall(text) || isPast(text)));
    must(
      isTold || isSameAgain,
      answers.some(({ at }) => at < spell.from) ? 6 : 1,
      patient,
      () => `nobody was told of ${named(spell)}`,
    );

    spell.isDone = sentUntil >= spell.to;
    if (spell.isDone || overlaps(patient.pauses, now - GRACE_MS, now)) continue;
    const lastCall = texts.findLast(({ text, team }) => isCall(text) && patient.teams.includes(team))?.at ?? 0;
    const heldUntil = Math.max(lastCall + TAKE_MS, ...answers.map(({ at, forMs = TAKE_MS }) => at + forMs));
    must(
      now < Math.max(heldUntil, patient.movedAt) + GRACE_MS,
      10,
      patient,
      () => `${named(spell)} is left quiet at ${when(now)}`,
    );
    const isHandedOver = texts.some(
      ({ at, team, text }) => at >= patient.movedAt && team === patient.teams[0] && isCall(text),
    );
    must(
      isHandedOver || patient.movedAt < spell.knownAt || now < patient.movedAt + GRACE_MS,
      10,
      patient,
      () => 'the new team was not called',
    );
    must(stored.alarm === 'high', 9, patient, () => `the page shows no high alarm during ${named(spell)}`);
  }

  const { spo2 } = readingsOf(stored);
  const isShownAsCurrent = spo2 && !spo2.isLost && now - spo2.at < 2 * MINUTE;
  must(
    !isShownAsCurrent || now - patient.phone.sentUntil < 4 * MINUTE,
    9,
    patient,
    () => `an old SpO2 passes for current at ${when(now)}`,
  );
  const spell = during(spells, now - GRACE_MS);
  const isLost = (spell?.kind === 'probe off' || spell?.kind === 'arrest') && spell.to > now;
  must(!(isShownAsCurrent && isLost), 9, patient, () => `a lost SpO2 passes for current at ${when(now)}`);
}

/** Rules 9 and 11, at the moment of sending. */
export function checkMessage(patient, stored, { text, at }) {
  const [headline] = text.split('\n');
  const isEnding = /all clear|alarm ended|readings are back|closed unconfirmed|past (\w+ )?alarm/.test(headline);
  must(
    !(isEnding && stored.alarm) || headline.includes('alarm still open'),
    9,
    patient,
    () => `"${headline}" hides an open alarm`,
  );
  const isOverdueCall = /^Wardline \w+ alarm: .* ago\)/.test(headline) && !stored.alarm;
  must(!isOverdueCall, 11, patient, () => `"${headline}" calls for an alarm that is over`);
  if (!headline.includes('all clear')) return;
  must(!stored.silence, 9, patient, () => `"${headline}" with no readings`);
  const ongoing = patient.spells.find(
    (spell) => isDanger(spell) && at - spell.knownAt > GRACE_MS && sourceOf(patient, spell).sentUntil < spell.to,
  );
  must(!ongoing, 9, patient, () => `"${headline}" at ${when(at)}, during ${ongoing && named(ongoing)}`);
}

/** Rules 1, 2 and 11, once all is quiet. `faults` are the times at which a call was made to fail. */
export function checkDay(patient, events, faults: number[]) {
  const hadFault = (from: number, to: number) => faults.some((at) => at >= from - MINUTE && at <= to);
  const distinct = [...new Map(events.map((event) => [event.id, event])).values()];
  for (const { id, episodeId } of distinct) {
    const number = Number(id.slice(episodeId.length + 1));
    must(
      number === 0 || distinct.some((other) => other.id === `${episodeId}-${number - 1}`),
      1,
      patient,
      () => `the event before ${id} was lost`,
    );
  }
  must(faults.length > 0 || distinct.length === events.length, 2, patient, () => 'an event was published twice');
  const raised = distinct.filter(({ kind, change }) => kind === 'emergency' && change !== 'cleared');
  const slackOf = ({ kind }) => (kind === 'pressure' ? 20 * MINUTE : 6 * MINUTE);
  const isOf = (spell) => (event) =>
    Date.parse(event.time) > spell.from - slackOf(spell) && Date.parse(event.time) < spell.to + slackOf(spell);
  // A hub's first reading after its clock is set back can't be told from a device's memory. It alarms, but is dated early.
  const isMisdated = (spell, { reason }) =>
    spell.kind === 'pressure' &&
    reason.startsWith('In readings that arrived late') &&
    patient.notes.some(
      ({ at, note }) => note.startsWith("hub's clock") && at > spell.from - 20 * MINUTE && at < spell.to,
    );
  for (const event of raised)
    must(
      patient.spells.some((spell) => isDanger(spell) && (isOf(spell)(event) || isMisdated(spell, event))),
      2,
      patient,
      () => `"${event.reason}" at ${event.time} had no cause`,
    );
  // A danger can be told as medium, high and critical, and again after each time that it was out of sight.
  const allowed = 3 * (patient.spells.filter(isDanger).length + patient.pauses.length) + patient.outages.length;
  must(raised.length <= allowed, 2, patient, () => `${raised.length} alarms came of ${patient.spells.length} spells`);
  const firstCalls = new Map();
  for (const { at, team, text } of patient.emails) {
    if (!/^Wardline (HIGH|MEDIUM) alarm: \S+( \((worse|back again|going on.*|.* ago)\))?\n/.test(text)) continue;
    const key = `${team} ${/Event: (\S+)/.exec(text)[1]}`;
    must(!firstCalls.has(key) || hadFault(firstCalls.get(key), at), 2, patient, () => `${key} was emailed twice`);
    firstCalls.set(key, at);
  }

  for (const { to } of patient.outages) {
    if (hadFault(to - GRACE_MS, to + 2 * MINUTE) || overlaps(patient.outages, to + 1, to + 3 * MINUTE)) continue;
    const told = patient.texts.filter(({ at, team }) => at >= to && at < to + MINUTE && team === patient.teams0(to));
    const [summaries, live] = [
      told.filter(({ text }) => isPast(text)),
      told.filter(({ text }) => /going on for/.test(text)),
    ];
    must(
      summaries.length <= 1 && live.length <= 1 && told.length <= 5,
      11,
      patient,
      () => `${told.length} texts for the backlog at ${when(to)}`,
    );
    must(!(summaries[0]?.at < live[0]?.at), 11, patient, () => `the live alarm came after the summary at ${when(to)}`);
  }
}

/** Rule 11: when every gateway fails at once, a team hears of it once, apart from its patients who are in an alarm. */
export function checkOutage(messages, { from }, silenceMs: number) {
  const isOfSilence = ({ at, channel, text }) =>
    channel === 'sms' &&
    at > from &&
    at < from + silenceMs + 10 * MINUTE &&
    /^Wardline NO DATA( from|: \S+ http)/.test(text);
  const told = messages.filter(isOfSilence);
  for (const team of new Set(told.map((message) => message.team))) {
    const count = told.filter((message) => message.team === team).length;
    // Two patients are too few to sum, and one or two may have gone silent on their own.
    if (count > 4) throw new Broken(`Rule 11: ${count} texts to ${team} for the outage at ${when(from)}`);
  }
}
