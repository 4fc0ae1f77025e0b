import type { APIGatewayProxyEventV2 } from 'aws-lambda';

export function tokenOf({ headers }: APIGatewayProxyEventV2): string {
  return headers.authorization?.replace(/^Bearer +/i, '') ?? '';
}

export function bodyOf({ body = '', isBase64Encoded }: APIGatewayProxyEventV2): Buffer {
  return Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8');
}
