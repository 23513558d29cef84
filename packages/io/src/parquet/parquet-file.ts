import { type FileMetaData, parquetMetadata, parquetSchema, type RowGroup, type SchemaTree } from 'hyparquet';
import { InputError } from '../errors.ts';
import { fill, openFile, withReader } from '../files/byte-reader.ts';
import type { InputFile } from '../files/list-files.ts';
import type { Split } from '../files/split-files.ts';

/** The key under which a file that Kindling wrote lists the columns that were `bigint`. */
export const BIGINT_COLUMNS = 'kindling.bigint_columns';

let lastOpened: ParquetFile | undefined;

/** A Parquet file's footer, which says where each column of each group of rows lies. */
export class ParquetFile {
  readonly schema: SchemaTree;
  private readonly metadata: FileMetaData;

  /** A thread mostly reads one range of a file after another, so the last footer is kept. */
  static of(file: InputFile): ParquetFile {
    if (JSON.stringify(lastOpened?.file) !== JSON.stringify(file)) lastOpened = new ParquetFile(file);
    return lastOpened!;
  }

  private constructor(readonly file: InputFile) {
    const { name, size, compression } = file;
    if (compression)
      throw new InputError(`${name} is packed with ${compression}. Unpack it: Parquet is read from its end.`);
    const tail = this.bytesAt(Math.max(0, size - 8), 8);
    if (size < 12 || tail.toString('latin1', 4) !== 'PAR1') {
      const isParquet = this.bytesAt(0, 3).toString('latin1') === 'PAR';
      throw new InputError(
        `${name} is ${isParquet ? 'a Parquet file that is cut short or encrypted' : 'not a Parquet file'}.`,
      );
    }
    const length = Math.min(size, tail.readUInt32LE() + 8);
    this.metadata = this.decoding(() => parquetMetadata(this.bytesAt(size - length, length).buffer));
    this.schema = this.decoding(() => parquetSchema(this.metadata));
  }

  get bigintColumns(): string[] {
    return JSON.parse(this.metadata.key_value_metadata?.find(({ key }) => key === BIGINT_COLUMNS)?.value ?? '[]');
  }

  /** A group belongs to the range in which it begins. */
  groupsIn({ start, end }: Split): { group: RowGroup; rowsBefore: number }[] {
    let rows = 0;
    return this.metadata.row_groups
      .map((group) => ({ group, rowsBefore: (rows += Number(group.num_rows)) - Number(group.num_rows) }))
      .filter(({ group }) => {
        const position = Math.min(Number(group.columns[0]?.meta_data?.data_page_offset ?? 0), this.file.size - 1);
        return group.num_rows > 0 && position >= start && position < end;
      });
  }

  /** In a buffer of their own, which is shorter if the file ends. */
  bytesAt(position: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.file.size - position)));
    withReader(openFile(this.file, position), (reader) => fill(reader, bytes));
    return bytes;
  }

  /** Blames the file for what goes wrong in the library. */
  decoding<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if ((error as InputError).forUser) throw error;
      throw new InputError(
        `${this.file.name} is damaged, or uses a part of Parquet that cannot be read (${(error as Error).message}).`,
      );
    }
  }
}
