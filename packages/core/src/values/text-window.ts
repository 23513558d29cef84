const WINDOW_BYTES = 64 * 1024;

/** Cuts strings out of bytes. Each call into Node is dear, so it makes a whole stretch one string, and cuts that. */
export class TextWindow {
  private text = '';
  private start = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly encoding: 'latin1' | 'utf16le',
  ) {}

  /** Both are in characters. */
  slice(start: number, count: number): string {
    if (start < this.start || start + count > this.start + this.text.length) this.moveTo(start, count);
    return this.text.slice(start - this.start, start - this.start + count);
  }

  private moveTo(start: number, count: number): void {
    const width = this.encoding === 'latin1' ? 1 : 2;
    this.text = this.bytes.toString(
      this.encoding,
      width * start,
      width * start + Math.max(width * count, WINDOW_BYTES),
    );
    this.start = start;
  }
}
