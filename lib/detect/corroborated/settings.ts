import * as v from 'valibot';
import { SIGNALS } from '../../vitals/signals.js';
import { between, group, wholeBetween } from '../setting-kinds.js';
import { ARREST_DELAYS, CHANGE_SHARES, DANGERS, LIMIT_NAMES, LIMITS, type Limit, type LimitName } from './limits.js';
import { BASELINE_NAMES, type BaselineName, MEASURES } from './measures.js';

type Optional<Value> = v.OptionalSchema<v.GenericSchema<Value>, Value>;

function orNever(low: number, high: number, fallback: number | null): Optional<number | null> {
  return v.optional(v.nullable(v.pipe(v.number(), v.minValue(low), v.maxValue(high))), fallback);
}

type LimitEntries = Record<
  'limit' | 'doubted' | 'alone' | 'confirmed' | 'supported' | 'excusable',
  Optional<number | null>
> & {
  priority: Optional<Limit['priority']>;
};

function limitEntries(row: Limit): LimitEntries {
  const [low, high] = SIGNALS[MEASURES[DANGERS[row.danger].measure].signals[0]].range;
  const delay = (fallback: number | null): Optional<number | null> => orNever(0, 86_400, fallback);
  return {
    limit: orNever(low, high, row.limit),
    priority: v.optional(v.picklist(['medium', 'high']), row.priority),
    doubted: delay(row.doubted),
    alone: delay(row.alone),
    confirmed: delay(row.confirmed),
    supported: delay(row.supported),
    excusable: delay(0),
  };
}

const limits = Object.fromEntries(LIMIT_NAMES.map((name) => [name, group(limitEntries(LIMITS[name]))])) as Record<
  LimitName,
  ReturnType<typeof group<LimitEntries>>
>;

const shares = Object.fromEntries(
  BASELINE_NAMES.map((name) => [name, between(0.001, 10, CHANGE_SHARES[name])]),
) as Record<BaselineName, Optional<number>>;

export const GATES = ['mahalanobis', 'divergence', 'haar', 'none'] as const;
const on = v.optional(v.boolean(), true);
const off = v.optional(v.boolean(), false);

export const CORROBORATED_SETTINGS = {
  limits: group(limits),
  corroborated: group({
    arrest: group({
      corroborated: between(0, 600, ARREST_DELAYS.corroborated),
      alone: between(0, 600, ARREST_DELAYS.alone),
      needsWarning: off,
    }),
    change: group({
      shares: group(shares),
      baselineSeconds: between(60, 86_400, 1200),
      gate: v.optional(v.picklist(GATES), 'mahalanobis'),
      gateThreshold: between(0, 1000, 1),
      agreement: wholeBetween(1, 5, 2),
      seconds: between(0, 86_400, 60),
    }),
    effort: group({
      explains: off,
      recoverySeconds: between(0, 7200, 600),
      movingSeconds: between(0, 86_400, 120),
      restingSeconds: between(0, 86_400, 240),
    }),
    chaos: group({ raises: off, seconds: between(1, 600, 15) }),
    dips: group({ reviewSeconds: orNever(60, 86_400, null) }),
    decline: group({ raises: off, fastRate: orNever(80, 200, null), weightGainKg: orNever(0.5, 20, null) }),
    faultSeconds: between(1, 86_400, 180),
    frozenSeconds: between(10, 86_400, 300),
    // For measuring what each stage is worth. No patient should have one switched off.
    stages: group({ credibility: on, corroboration: on, persistence: on, limits: on, arrest: on, change: on }),
  }),
};
