import { createInterface, type Interface } from 'node:readline';

/** Waits for lines on standard input. Between waits it does not read, so it does not keep the process alive. */
export class EnterKey {
  private reader?: Interface;
  private pressed = 0;
  private ended = false;
  private wake?: () => void;

  /** Resolves at once when the input has ended. */
  async wait(): Promise<void> {
    if (this.pressed === 0 && !this.ended && !process.stdin.readableEnded) {
      this.reader ??= this.open();
      this.reader.resume();
      await new Promise<void>((resolve) => (this.wake = resolve));
      if (!this.ended) this.reader.pause();
    }
    this.pressed = Math.max(0, this.pressed - 1);
  }

  close(): void {
    this.ended = true;
    this.reader?.close();
  }

  private open(): Interface {
    const end = (): void => {
      this.ended = true;
      this.wake?.();
    };
    return createInterface({ input: process.stdin, terminal: false })
      .on('line', () => {
        this.pressed++;
        this.wake?.();
      })
      .on('close', end)
      .on('error', end);
  }
}
