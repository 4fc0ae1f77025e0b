import {
  DeleteObjectCommand,
  GetObjectCommand,
  NoSuchKey,
  PutObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from '@aws-sdk/client-s3';
import type { Connection } from './connection.js';
import { onEvery } from './every.js';
import { type Entry, PATIENT_FOLDERS, parseEntry, STREAM_PREFIX, textWithout } from './quarantine-entry.js';

/** The quarantine bucket, as an operator sees it. */
export class QuarantineObjects {
  private readonly client: S3Client;

  constructor(
    connection: Connection,
    private readonly bucket: string,
  ) {
    this.client = new S3Client(connection);
  }

  async get(Key: string): Promise<Entry | undefined> {
    try {
      const { Body, LastModified, ETag } = await this.client.send(new GetObjectCommand({ Bucket: this.bucket, Key }));
      return { ...parseEntry(Key, (await Body?.transformToString()) ?? '', Number(LastModified)), etag: ETag };
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  }

  /** Visits every entry, or those that hold something of one patient's, a few at a time and in no order. */
  async visit(patientId: string | undefined, visitor: (entry: Entry) => unknown): Promise<void> {
    const prefixes =
      patientId === undefined ? [''] : [...PATIENT_FOLDERS.map((folder) => `${folder}/${patientId}/`), STREAM_PREFIX];
    for (const Prefix of prefixes) {
      const pages = paginateListObjectsV2({ client: this.client }, { Bucket: this.bucket, Prefix });
      for await (const { Contents = [] } of pages) {
        await onEvery(Contents, async ({ Key = '' }) => {
          const entry = await this.get(Key);
          if (entry && (patientId === undefined || entry.patientIds.includes(patientId))) await visitor(entry);
        });
      }
    }
  }

  /** The ids of the entries in one folder, a page at a time. */
  async *idsIn(folder: string, pageSize: number): AsyncGenerator<string[]> {
    const pages = paginateListObjectsV2(
      { client: this.client, pageSize },
      { Bucket: this.bucket, Prefix: `${folder}/` },
    );
    for await (const { Contents = [] } of pages) yield Contents.map(({ Key = '' }) => Key);
  }

  /** Deletes the entry. Given a patient, it keeps the records of any others in it. */
  async remove(entry: Entry, patientId?: string): Promise<void> {
    const object = { Bucket: this.bucket, Key: entry.id };
    if (patientId === undefined || entry.patientIds.every((id) => id === patientId)) {
      await this.client.send(new DeleteObjectCommand(object));
      return;
    }
    // Conditional, so that two commands at once can't bring back what the other took out.
    const Body = textWithout(entry, patientId);
    await this.client.send(new PutObjectCommand({ ...object, Body, IfMatch: entry.etag }));
  }
}
