// hyparquet's public readers are asynchronous and hold a whole group of rows. A partition is a synchronous stream within
// a budget, so this calls the page decoder under them.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import type { ColumnMetaData, Compressors, RowGroup, SchemaTree } from 'hyparquet';
import { assembleColumn } from 'hyparquet/src/assemble.js';
import { parquetHeader, readColumn, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getTreePath, isFlatColumn } from 'hyparquet/src/schema.js';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors';
import type { ParquetFile } from './parquet-file.ts';

type Decoder = Parameters<typeof readPage>[2];
type Values = ArrayLike<unknown>;

/** hyparquet has Snappy itself. It relies on `slice` making a copy, which a `Buffer`'s does not. */
const plain = (bytes: Buffer): Uint8Array => new Uint8Array(bytes);
const compressors: Compressors = {
  GZIP: (bytes) => plain(gunzipSync(bytes)),
  BROTLI: (bytes) => plain(brotliDecompressSync(bytes)),
  ZSTD: (bytes) => decompress(bytes),
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** A page's header is this short unless its statistics hold long values. */
const USUAL_HEADER_BYTES = 2 ** 14;

/** Gives the values of one top-level column in one group of rows, in order. */
export class ColumnCursor {
  private readonly pages: Iterator<Values>;
  private page: Values = [];
  private at = 0;

  constructor(
    private readonly parquet: ParquetFile,
    group: RowGroup,
    column: SchemaTree,
  ) {
    const leaves = group.columns
      .map(({ meta_data }) => meta_data!)
      .filter(({ path_in_schema }) => path_in_schema[0] === column.element.name);
    const isFlat = isFlatColumn([parquet.schema, column]);
    this.pages = isFlat ? this.flatPages(leaves[0]) : this.nestedValues(leaves, column, Number(group.num_rows));
  }

  next(): unknown {
    while (this.at === this.page.length) {
      this.page = this.parquet.decoding(() => this.pages.next().value ?? fewerValuesThanRows());
      this.at = 0;
    }
    return this.page[this.at++];
  }

  private *flatPages(leaf: ColumnMetaData): Generator<Values> {
    const decoder = this.decoderOf(leaf);
    // The library would round the digits of a whole decimal, in which databases export their ids.
    const isWholeDecimal = decoder.element.converted_type === 'DECIMAL' && !decoder.element.scale;
    if (isWholeDecimal) decoder.element = { ...decoder.element, converted_type: undefined };
    let dictionary: Parameters<typeof readPage>[3];
    for (let [position, end] = rangeOf(leaf); position < end;) {
      const [header, headerBytes] = this.headerAt(position, end);
      const body = readerOver(this.parquet.bytesAt(position + headerBytes, header.compressed_page_size));
      position += headerBytes + header.compressed_page_size;
      const { data = [] } = readPage(body, header, decoder, dictionary, 0);
      if (header.type === 'DICTIONARY_PAGE') dictionary = convert(data, decoder);
      else yield isWholeDecimal ? Array.from(data as Values, wholeDecimal) : data;
    }
  }

  /** The rows of a list or a struct are put together from all its leaves, so these are decoded for the whole group. */
  private *nestedValues(leaves: ColumnMetaData[], column: SchemaTree, rows: number): Generator<Values> {
    const decoded = leaves.map((leaf) => {
      const [start, end] = rangeOf(leaf);
      const all = { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows };
      const pages = readColumn(readerOver(this.parquet.bytesAt(start, end - start)), all, this.decoderOf(leaf));
      return [leaf.path_in_schema.join('.'), pages] as const;
    });
    const byPath = new Map(decoded);
    const step = Math.max(2 ** 14, Math.ceil(rows / 16));
    for (let row = 0; row < rows; row += step)
      yield assembleColumn(column, byPath, DEFAULT_PARSERS, row, Math.min(rows, row + step));
  }

  private headerAt(position: number, end: number): [header: ReturnType<typeof parquetHeader>, length: number] {
    for (let length = USUAL_HEADER_BYTES; ; length *= 16) {
      const reader = readerOver(this.parquet.bytesAt(position, length));
      const isAll = position + length >= end;
      try {
        const header = parquetHeader(reader);
        if (reader.offset < length || isAll) return [header, reader.offset];
      } catch (error) {
        if (isAll) throw error;
      }
    }
  }

  private decoderOf(leaf: ColumnMetaData): Decoder {
    const { path_in_schema: pathInSchema, type, codec } = leaf;
    const schemaPath = getTreePath(this.parquet.schema, pathInSchema);
    const { element } = schemaPath.at(-1)!;
    return { pathInSchema, type, codec, element, schemaPath, compressors, parsers: DEFAULT_PARSERS, utf8: false };
  }
}

function fewerValuesThanRows(): never {
  throw new Error('a column has fewer values than its group has rows');
}

function rangeOf(leaf: ColumnMetaData): [start: number, end: number] {
  const start = Number(leaf.dictionary_page_offset || leaf.data_page_offset);
  return [start, start + Number(leaf.total_compressed_size)];
}

const readerOver = ({ buffer }: Buffer): { view: DataView; offset: number } => ({
  view: new DataView(buffer),
  offset: 0,
});

/** Its bytes are big-endian two's complement. */
function wholeDecimal(value: unknown): unknown {
  if (!(value instanceof Uint8Array)) return value;
  return BigInt.asIntN(8 * value.length, BigInt(`0x0${Buffer.from(value).toString('hex')}`));
}
