export interface UploadReply {
  readonly status: number;
  readonly body: object;
  readonly retryAfterSeconds?: number;
}

export function refusal(status: number, error: string, retryAfterSeconds?: number): UploadReply {
  return { status, body: { error }, retryAfterSeconds };
}
