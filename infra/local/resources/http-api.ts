import * as v from 'valibot';
import { kind } from './kind.js';

export const httpApi = kind(v.object({ ProtocolType: v.literal('HTTP') }), (_, { name, cloud }) => ({
  attributes: { Ref: name, ApiEndpoint: cloud.site.url },
  create: () => {},
}));

const IntegrationSchema = v.object({
  IntegrationType: v.literal('AWS_PROXY'),
  IntegrationUri: v.string(),
  PayloadFormatVersion: v.literal('2.0'),
});

/** It goes by its function's ARN, which is how a route then names it. */
export const integration = kind(IntegrationSchema, ({ IntegrationUri }) => ({
  attributes: { Ref: IntegrationUri },
  create: () => {},
}));

const RouteSchema = v.object({
  RouteKey: v.pipe(v.string(), v.regex(/^(\$default|ANY \/\w+)$/, 'must be $default, or ANY and a plain path')),
  Target: v.string(),
});

export const route = kind(RouteSchema, ({ RouteKey, Target }, { name, cloud }) => ({
  attributes: { Ref: name },
  create: () => cloud.site.forward(RouteKey, cloud.function(Target.replace('integrations/', ''))),
}));

/** It only checks that the template asks for no other. Its throttles have no local effect. */
export const stage = kind(v.object({ StageName: v.literal('$default') }), () => ({
  attributes: { Ref: '$default' },
  create: () => {},
}));
