import { type Context, InputError, type RDD } from 'kindling';
import * as joins from 'kindling/joins';

export interface Vectors {
  path: string;
  dimensions: number;
  blocks: RDD<joins.VectorBlock>;
}

/** Parses the file once. The shuffle keeps the blocks, and shares out a file that only one thread can read. */
export async function readVectors(sc: Context, path: string, skipBadLines: boolean): Promise<Vectors> {
  const [format, parsed] = (await openBinary(sc, path, skipBadLines)) ?? (await openText(sc, path, skipBadLines));
  const blocks = parsed
    .setName('vectors')
    .showAs(joins.showVectors)
    .repartition(sc.defaultPartitions)
    .showAs(joins.showVectors);
  const count = await blocks.map(({ rows }) => rows).sum();
  if (format.announced !== undefined && format.announced !== count) {
    sc.notice(`The first line of ${path} announces ${format.announced} words, but ${count} were read.`);
  }
  return { path, dimensions: format.dimensions, blocks };
}

type Opened = [joins.VectorFormat, RDD<joins.VectorBlock>];

async function openBinary(sc: Context, path: string, skipBad: boolean): Promise<Opened | undefined> {
  const pieces = sc.binaryChunks(path);
  const [format] = await pieces.mapPartitions(([first]) => (first ? [joins.binaryFormatOf(...first)] : [])).take(1);
  if (!format) return undefined;
  return [format, pieces.mapPartitions((file, task) => joins.readBinaryVectors(file, format, skipBad, task))];
}

async function openText(sc: Context, path: string, skipBadLines: boolean): Promise<Opened> {
  const chunks = sc.textChunks(path, { skipBadLines });
  const [firstLine] = await chunks.flatMap((chunk) => chunk.lines().filter((line) => line.trim() !== '')).take(1);
  if (firstLine === undefined) throw new InputError(`${path} holds no word vectors: it is empty.`);
  const format = joins.formatOfLine(path, firstLine);
  return [format, chunks.mapPartitions((lines, task) => joins.readTextVectors(lines, format, task))];
}
