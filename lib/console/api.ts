import * as v from 'valibot';
import { AnswerError, AnswerSchema } from '../notify/answer.js';
import type { AnswerDesk } from '../notify/answer-desk.js';
import { endCall } from '../notify/end-call.js';
import type { EpisodeRecord } from '../notify/episode-record.js';
import type { KeySource } from '../notify/links.js';
import { type Grant, readToken, teamTag } from '../notify/links.js';
import { CallError, type Roster } from '../patients/roster.js';
import { ValidationError, validated } from '../validated.js';
import { PatientIdSchema } from '../vitals/upload.js';
import { episodeView } from './summaries.js';
import { type WardParts, wardView } from './ward.js';

export interface ApiRequest {
  readonly method: string;
  readonly path: string;
  readonly query: Partial<Record<string, string>>;
  readonly token: string;
  readonly body: string;
}

export interface ApiReply {
  readonly status: number;
  readonly body: object;
}

export interface ApiParts extends WardParts {
  readonly keys: KeySource;
  readonly answers: AnswerDesk;
  readonly roster: Roster;
  now(): number;
}

const BodySchema = v.strictObject({ ...v.omit(AnswerSchema, ['team']).entries, turn: v.number() });
const NOT_FOUND = refusal(404, 'There is no such thing for this link.');
/** A link signed just after a rotation is worth a fresh look at the keys, but a flood of bad links is not. */
const RECHECK_KEYS_MS = 3000;

/** Only a POST changes anything, so a link's preview can't take an alarm. */
export async function answerRequest(parts: ApiParts, request: ApiRequest): Promise<ApiReply> {
  const now = parts.now();
  const grant =
    readToken(request.token, await parts.keys.current(), now) ??
    readToken(request.token, await parts.keys.current(RECHECK_KEYS_MS), now);
  if (!grant) return refusal(401, 'This link is not valid, or has expired.');
  try {
    return await route(parts, request, grant, now);
  } catch (error) {
    if (error instanceof ValidationError) return refusal(400, error.message);
    if (error instanceof AnswerError || error instanceof CallError) return refusal(409, error.message);
    throw error;
  }
}

async function route(
  parts: ApiParts,
  { method, path, query, body }: ApiRequest,
  grant: Grant,
  now: number,
): Promise<ApiReply> {
  const action = `${method} ${path}`;
  if (action === 'GET /api/ward' && grant.scope === 'ward') {
    const after = validated(v.optional(PatientIdSchema), query.after, 'after');
    return {
      status: 200,
      body: { ...(await wardView(parts, grant.team, after, now)), linkExpiresAt: grant.expiresAt },
    };
  }
  const found = await episodeFor(parts, grant, query.id);
  if (!found) return NOT_FOUND;
  const { record, team } = found;
  const [patient] = await parts.patients.getAll([record.patientId]);
  const shown = (latest: EpisodeRecord): ApiReply => ({ status: 200, body: episodeView(latest, patient, now) });
  if (action === 'GET /api/episode') return shown(record);
  if (action === 'POST /api/episode/take')
    return shown(await parts.answers.take(record.episodeId, { ...parseBody(body), team }));
  if (action === 'POST /api/episode/snooze')
    return shown(await parts.answers.snooze(record.episodeId, { ...parseBody(body), team }));
  if (action === 'POST /api/episode/helped')
    return { status: 200, body: episodeView(record, await endCall(parts.roster, record, parseBody(body)), now) };
  return NOT_FOUND;
}

async function episodeFor(
  { episodes }: ApiParts,
  grant: Grant,
  asked?: string,
): Promise<{ record: EpisodeRecord; team: string } | undefined> {
  const id = grant.scope === 'episode' ? grant.episodeId : (asked ?? '');
  if (!/^[0-9a-f]{20}$/.test(id) || (asked ?? id) !== id) return undefined;
  const record = (await episodes.get(id))?.value;
  const team = record?.teams.find((name) =>
    grant.scope === 'ward' ? name === grant.team : teamTag(name) === grant.teamTag,
  );
  return record && team !== undefined ? { record, team } : undefined;
}

function parseBody(body: string): v.InferOutput<typeof BodySchema> {
  let json: unknown;
  try {
    json = JSON.parse(body);
  } catch {
    throw new ValidationError('The answer is not JSON.');
  }
  return validated(BodySchema, json, 'Answer');
}

function refusal(status: number, error: string): ApiReply {
  return { status, body: { error } };
}
