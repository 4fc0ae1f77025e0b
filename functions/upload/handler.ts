import { KinesisClient } from '@aws-sdk/client-kinesis';
import middy, { type MiddyfiedHandler } from '@middy/core';
import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2 } from 'aws-lambda';
import { clientConfig } from '../../lib/aws/client-config.js';
import { GatewayTable } from '../../lib/aws/gateway-table.js';
import { variable } from '../../lib/aws/lambda/environment.js';
import { bodyOf, tokenOf } from '../../lib/aws/lambda/http-request.js';
import { dynamo, patients, settings } from '../../lib/aws/lambda/stores-and-queues.js';
import { observed, telemetry } from '../../lib/aws/lambda/telemetry.js';
import { UploadStream } from '../../lib/aws/upload-stream.js';
import { enrolPhone } from '../../lib/upload/enrolment.js';
import { refusal, type UploadReply } from '../../lib/upload/reply.js';
import { acceptUpload, type UploadParts } from '../../lib/upload/upload-api.js';

const parts: UploadParts = {
  gateways: new GatewayTable(dynamo, variable('GATEWAYS_TABLE')),
  stream: new UploadStream(new KinesisClient(clientConfig()), variable('STREAM_NAME')),
  patients,
  settings,
  telemetry,
  now: Date.now,
};

// Any site's app may call it, since only the token, which no browser adds by itself, gives access.
const HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization, content-type',
  'access-control-expose-headers': 'retry-after',
  'access-control-max-age': '7200',
  allow: 'POST, OPTIONS',
  'cache-control': 'no-store',
  'content-type': 'application/json; charset=utf-8',
  'strict-transport-security': 'max-age=31536000',
  'x-content-type-options': 'nosniff',
};

async function answer(event: APIGatewayProxyEventV2): Promise<UploadReply> {
  const { method } = event.requestContext.http;
  if (method === 'OPTIONS') return { status: 200, body: {} };
  if (method !== 'POST') return refusal(405, 'Use POST.');
  const request = { token: tokenOf(event), body: bodyOf(event), settingsTag: event.queryStringParameters?.settings };
  return (event.rawPath === '/enrol' ? enrolPhone : acceptUpload)(parts, request).catch((error: unknown) => {
    telemetry.failure('A gateway must send again', error);
    return refusal(503, 'It may not have been kept. Send it again.', 1);
  });
}

async function serve(event: APIGatewayProxyEventV2): Promise<APIGatewayProxyStructuredResultV2> {
  const { status, body, retryAfterSeconds } = await answer(event);
  const headers = retryAfterSeconds ? { ...HEADERS, 'retry-after': String(retryAfterSeconds) } : HEADERS;
  return { statusCode: status, headers, body: JSON.stringify(body) };
}

export const handler: MiddyfiedHandler<APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2> = middy(serve).use(
  observed(),
);
