// Everything that touches the disk. Reading is synchronous and lazy, because a partition is a synchronous iterable.
export { findColumn, formatRow, type Cell } from './cells.ts';
export { Scratch } from './disk/scratch.ts';
export { readRange, SpillFile, type ByteRange } from './disk/spill-file.ts';
export { BadLine, InputError, lineError, OutputError } from './errors.ts';
export { readBytes, readRemoteFilesWith } from './files/byte-reader.ts';
export { listFiles, type InputFile } from './files/list-files.ts';
export { splitFiles, type Split, type SplitOptions } from './files/split-files.ts';
export { spoolPipes } from './files/spool.ts';
export { LIMITS } from './limits.ts';
export { parseDecimal } from './numbers.ts';
export { beginOutput, type PendingOutput } from './output/begin-output.ts';
export { checkOutput } from './output/check-output.ts';
export { PartWriter } from './output/part-writer.ts';
export { writeFileWhole } from './output/write-file-whole.ts';
export { parseLines } from './text/parse-lines.ts';
export { chunksOf, readChunks, type ReadOptions, type StreamOptions } from './text/read-chunks.ts';
export { TextChunk, type Reporting } from './text/text-chunk.ts';
