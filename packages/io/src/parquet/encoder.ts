import { gzipSync } from 'node:zlib';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { type ColumnType, elementsOf, fieldsOf, holdsBigint, ownField, stored } from './column-types.ts';
import { BIGINT_COLUMNS } from './parquet-file.ts';

/** Turns records into the bytes of one Parquet file, a group of rows at a time. */
export class ParquetEncoder {
  private readonly output = new ByteWriter();
  private readonly writer: ParquetWriter;
  private readonly fields: [name: string, type: ColumnType][];

  /** @param type That of all the records, or `undefined` if there are none. */
  constructor(type: ColumnType, compression?: 'gzip') {
    const fields = typeof type === 'object' && 'fields' in type ? type.fields : new Map([['value', undefined]]);
    const [root, ...columns] = elementsOf('the records', { fields });
    this.fields = [...fields];
    const bigints = this.fields.filter(([, inner]) => holdsBigint(inner)).map(([name]) => name);
    this.writer = new ParquetWriter({
      writer: this.output,
      schema: [{ name: 'schema', num_children: root.num_children }, ...columns],
      codec: compression ? 'GZIP' : 'SNAPPY',
      compressors: { GZIP: (bytes) => gzipSync(bytes) },
      kvMetadata: bigints.length > 0 ? [{ key: BIGINT_COLUMNS, value: JSON.stringify(bigints) }] : undefined,
    });
  }

  /** The bytes of a group of these rows. They are valid until the next call. */
  group(records: unknown[]): Uint8Array {
    const rows = records.map(fieldsOf);
    const columnData = this.fields.map(([name, type]) => ({
      name,
      data: rows.map((row) => stored(ownField(row, name), type)),
    }));
    void this.writer.write({ columnData, rowGroupSize: Math.max(1, rows.length) });
    return this.takeBytes();
  }

  /** The file's last bytes. */
  end(): Uint8Array {
    void this.writer.finish();
    return this.takeBytes();
  }

  private takeBytes(): Uint8Array {
    const bytes = this.output.getBytes();
    this.output.index = 0;
    return bytes;
  }
}
