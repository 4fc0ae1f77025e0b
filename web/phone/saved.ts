import * as v from 'valibot';

/** What the page keeps in the browser, beside the spool. */
const SavedSchema = v.object({
  version: v.literal(1),
  /** Made before the link is used, so that the enrolment can be tried again. */
  secret: v.optional(v.object({ code: v.string(), value: v.string() })),
  enrolment: v.optional(v.object({ token: v.string(), patientId: v.string(), settings: v.unknown(), at: v.number() })),
  /** The sensors that were paired, by the browser's id. `seen` has the bytes of their latest dated readings. */
  sensors: v.optional(
    v.record(v.string(), v.object({ name: v.string(), isStream: v.boolean(), seen: v.array(v.string()) })),
    {},
  ),
  /** The unit last chosen for each kind of typed reading. */
  units: v.optional(v.record(v.string(), v.string()), {}),
  lastWeight: v.optional(v.number()),
});

export type Saved = v.InferOutput<typeof SavedSchema>;
export type Enrolment = NonNullable<Saved['enrolment']>;

const KEY = 'wardline.phone';

function load(): Saved {
  try {
    return v.parse(SavedSchema, JSON.parse(localStorage.getItem(KEY) ?? ''));
  } catch {
    return v.parse(SavedSchema, { version: 1 });
  }
}

export const saved: Saved = load();

/** Returns false if the browser wouldn't keep it. The page then goes on from memory. */
export function save(changes: Partial<Saved>): boolean {
  Object.assign(saved, changes);
  try {
    localStorage.setItem(KEY, JSON.stringify(saved));
    return true;
  } catch {
    return false;
  }
}
