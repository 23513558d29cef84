// The formats that Node 20 cannot decompress itself.
import { InputError } from '../../errors.ts';
import { type ByteReader, readerOf } from '../byte-reader.ts';
import { ByteSource, CutShort } from './byte-source.ts';
import { bzip2Blocks } from './bzip2.ts';
import { zstdBlocks } from './zstd.ts';

export function decode(source: ByteReader, compression: 'zstd' | 'bzip2', name: string): ByteReader {
  function* blocks(): Generator<Uint8Array> {
    try {
      yield* { zstd: zstdBlocks, bzip2: bzip2Blocks }[compression](new ByteSource(source));
    } catch (error) {
      if ((error as InputError).forUser) throw error;
      const damage =
        error instanceof CutShort
          ? `a ${compression} file that is cut short`
          : `a damaged ${compression} file (${(error as Error).message})`;
      throw new InputError(`${name} is ${damage}. Download or compress it again.`);
    }
  }
  return readerOf(blocks(), () => source.close());
}
