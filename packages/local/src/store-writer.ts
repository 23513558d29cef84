import { alignedUp, copyPieces, type FramePieces, lengthOf, piecesToWrite, SpillFile } from '@kindling/core';
import type { Arena } from './arena.ts';
import type { Place } from './messages.ts';

const MAX_STRETCH = 2 ** 20;

/** Keeps one task's frames: in the arena while it has room, and then in a file. */
export class StoreWriter {
  readonly outputs = new Map<number, Place[]>();
  file?: SpillFile;
  private stretch = { start: 0, end: 0 };
  private written = 0;

  constructor(
    private readonly arena: Arena,
    private readonly attempt: number,
    private readonly folder: string,
  ) {}

  write(partition: number, frame: FramePieces): void {
    const length = lengthOf(frame);
    const place = (!this.file && this.toArena(frame, length)) || this.toFile(frame, length);
    this.written += length;
    if (!this.outputs.get(partition)?.push(place)) this.outputs.set(partition, [place]);
  }

  private toArena(frame: FramePieces, length: number): Place | undefined {
    if (this.stretch.start + length > this.stretch.end) {
      // Stretches grow with the output, so that a small task takes one page and a large one claims seldom.
      const stretch = this.arena.claim(Math.max(length, Math.min(this.written, MAX_STRETCH)), this.attempt);
      if (!stretch) return undefined;
      this.stretch = stretch;
    }
    const offset = this.stretch.start;
    this.stretch.start += alignedUp(length);
    copyPieces(frame, this.arena.view(offset, length));
    return { offset, length };
  }

  private toFile(frame: FramePieces, length: number): Place {
    const file = (this.file ??= new SpillFile(this.folder));
    const offset = file.size;
    for (const piece of piecesToWrite(frame)) file.append(piece);
    return { offset, length, file: file.path };
  }
}
