// Node's public zlib is either asynchronous or all at once, and a partition is a synchronous stream. So this drives
// the native handle under a Gunzip stream, the way `gunzipSync` does inside.
import { createRequire } from 'node:module';
import type { Gunzip } from 'node:zlib';
import { InputError } from '../../errors.ts';
import type { ByteReader } from '../byte-reader.ts';

type Span = [bytes: Uint8Array, offset: number, length: number];

interface Engine extends Gunzip {
  _handle: { writeSync(flush: number, ...inputAndOutput: [...Span, ...Span]): void };
  /** After a write: the room left in the output, and the input left unread. */
  _writeState: Uint32Array;
}

export function gunzip(source: ByteReader, name: string): ByteReader {
  const zlib: typeof import('node:zlib') = createRequire(process.execPath)('node:zlib');
  const engine = zlib.createGunzip() as Engine;
  engine.on('error', () => {}); // Reported at once from `engine.errored` instead.
  const buffer = Buffer.allocUnsafeSlow(2 ** 16);
  let input = buffer.subarray(0, 0);
  let sourceEnded = false;

  function inflateInto(target: Uint8Array): number {
    // Z_FINISH is what makes zlib complain about a stream that stops short.
    const flush = sourceEnded ? zlib.constants.Z_FINISH : zlib.constants.Z_NO_FLUSH;
    engine._handle.writeSync(flush, input, 0, input.length, target, 0, target.length);
    if (engine.errored) throw new InputError(`${name} is ${damage(engine.errored)}. Download or compress it again.`);
    const [room, unread] = engine._writeState;
    // With room to spare, zlib stops only at zero bytes that pad a finished member.
    const padding = room > 0 && unread > 0 ? 1 : 0;
    input = input.subarray(input.length - unread + padding);
    return target.length - room;
  }

  return {
    read(target) {
      for (;;) {
        if (input.length === 0 && !sourceEnded) {
          input = buffer.subarray(0, source.read(buffer));
          sourceEnded = input.length === 0;
        }
        const count = inflateInto(target);
        if (count > 0 || sourceEnded) return count;
      }
    },
    close() {
      engine.destroy();
      source.close();
    },
  };
}

function damage({ message }: Error): string {
  return message === 'unexpected end of file' ? 'a gzip file that is cut short' : `a damaged gzip file (${message})`;
}
