import { randomUUID } from 'node:crypto';
import type { Part } from '@kindling/core';
import type { Hadoop } from './hadoop.ts';

/** Bytes are gathered up to this length, to save calls. */
const PENDING_BYTES = 2 ** 18;

/** One attempt at one part. It gets the part's name only when closed, so a part is never partial. */
export class RemotePart implements Part {
  private readonly draft: string;
  private pending: Uint8Array[] = [];
  private pendingBytes = 0;

  constructor(
    private readonly hadoop: Hadoop,
    private readonly staging: string,
    /** From the top of the output. */
    private readonly path: string,
  ) {
    this.draft = `${staging}/.attempt-${randomUUID()}`;
  }

  write(data: string | Uint8Array): void {
    const copy = Buffer.from(data);
    this.pending.push(copy);
    this.pendingBytes += copy.length;
    if (this.pendingBytes >= PENDING_BYTES) this.flush();
  }

  close(): void {
    this.flush();
    this.hadoop.call('close', this.draft);
    this.hadoop.call('renameUnlessThere', this.draft, `${this.staging}/${this.path}`);
  }

  /** The bridge closes the draft when the task ends, and the driver removes it. */
  discard(): void {}

  private flush(): void {
    this.hadoop.call('append', this.draft, this.pending);
    this.pending = [];
    this.pendingBytes = 0;
  }
}
