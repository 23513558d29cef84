import { createRequire } from 'node:module';

interface Sink {
  write(data: string | Uint8Array): void;
  close(): void;
}

const MEMBER_BYTES = 2 ** 20;

/** Compresses what is written, a megabyte at a time. A gzip file may be any number of such members, end to end. */
export function gzipping(sink: Sink): Sink {
  const zlib: typeof import('node:zlib') = createRequire(process.execPath)('node:zlib');
  const waiting: Buffer[] = [];
  let bytes = 0;
  function flush(): void {
    sink.write(zlib.gzipSync(Buffer.concat(waiting.splice(0))));
    bytes = 0;
  }
  return {
    write(data) {
      if (bytes >= MEMBER_BYTES) flush();
      bytes += waiting[waiting.push(Buffer.from(data)) - 1].length;
    },
    close() {
      flush();
      sink.close();
    },
  };
}
