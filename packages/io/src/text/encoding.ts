import { InputError } from '../errors.ts';
import { piecesOf, readerOf, type ByteReader } from '../files/byte-reader.ts';
import type { InputFile } from '../files/list-files.ts';
import { decodeWindows1252 } from './windows-1252.ts';

/** In every other encoding a line end is one byte, so a file is cut into lines first and decoded then. */
export type Utf16 = 'utf-16le' | 'utf-16be';

/** How much of a file's start `detectUtf16` wants. */
export const HEAD_BYTES = 4096;

/** How other kinds of file begin, with each byte as one character. */
const NOT_TEXT: [magic: RegExp, kind: string, remedy: string][] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|([^\0]\0\0\0){2}|(\0\0\0[^\0]){2})/, 'UTF-32 text or binary data', 'Save it as UTF-8'],
  [/^PK\cC\cD/, 'a zip archive or an Excel workbook', 'Unpack it, or save the sheet as CSV'],
  [/^\xd0\xcf\cQ\xe0/, 'an Excel or Word file', 'Save it as CSV or plain text'],
  [
    /^(\xfd7zXZ\0|7z\xbc\xaf|\cD"M\cX|BZh\d1AY&SY|\(\xb5\/\xfd)/,
    'compressed twice, or not with gzip, zstd or bzip2',
    'Unpack it first',
  ],
  [/^[^]{257}ustar(\0| {2}\0)/, 'a tar archive', 'Unpack it first'],
  [/^PAR1\cU/, 'a Parquet file', 'Read it with parquetFile, or as a table'],
  [/^%PDF-\d/, 'a PDF document', 'Save it as plain text'],
  [/^\{\\rtf1/, 'a rich text (RTF) document', 'Save it as plain text'],
  [/^(\x89PNG\r\n|\xff\xd8\xff)/, 'an image', 'Give a text file'],
];

const UTF_16 = ['utf-16le', 'utf-16be'] as const;
const NOT_IN_TEXT = /(?![\t-\r])[\p{Cc}\ufffd]/u;

/** The files, marked as being in the encoding that the user names. */
export function withEncoding(files: InputFile[], label: string | undefined): InputFile[] {
  if (label === undefined) return files;
  const encoding = encodingCalled(label);
  return files.map((file) => ({ ...file, encoding }));
}

/** Node has two sets of names, `TextDecoder`'s and `Buffer`'s. */
function encodingCalled(label: string): string {
  try {
    return new TextDecoder(label.replace(/^(?:utf|ucs)-?(16(?:[lb]e)?|2)$/i, 'utf-$1').replace('utf-2', 'utf-16'))
      .encoding;
  } catch {
    throw new InputError(
      `Node knows no encoding called ${JSON.stringify(label)}. Names look like utf-8, windows-1251, iso-8859-2 or shift_jis.`,
    );
  }
}

/** Refuses what is not text at all. A byte-order mark overrules the encoding that was `named`. */
export function detectUtf16(head: Buffer, name: string, named?: string): Utf16 | undefined {
  const start = head.toString('latin1', 0, 512);
  for (const [magic, kind, remedy] of NOT_TEXT) {
    if (magic.test(start)) throw new InputError(`${name} is ${kind}, which cannot be read as text. ${remedy}.`);
  }
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  if (named !== undefined) return UTF_16.find((encoding) => encoding === named && !start.startsWith('\xef\xbb\xbf'));
  const utf16 = head.includes(0) ? UTF_16.find((encoding) => readsAsText(head, encoding)) : undefined;
  if (utf16 === undefined && isBinary(head)) {
    throw new InputError(
      `${name} is binary data, or text in an unknown encoding. Give a text file, or name its --encoding.`,
    );
  }
  return utf16;
}

/** Random bytes are one tenth control characters. A stray one or two is the fault of its line alone. */
function isBinary(head: Buffer): boolean {
  const text = head.toString();
  // The last character may be cut by the end of the head.
  if (!text.slice(0, -1).includes('\ufffd')) return false;
  return (text.match(/(?![\t-\r])\p{Cc}/gu)?.length ?? 0) > 4 + head.length / 20;
}

/** UTF-16 without a mark gives itself away by its digits, spaces and line ends, each half of which is a zero. */
function readsAsText(head: Buffer, encoding: Utf16): boolean {
  const decode = (label: string): string => new TextDecoder(label).decode(head, { stream: true });
  const text = decode(encoding);
  const ascii = text.match(/[\t\n\r -~]/g)?.length ?? 0;
  const swapped = [...text].filter((character) => character.charCodeAt(0) % 256 === 0).length;
  // UTF-8 with a stray zero would read as Chinese, so bytes that could be that need more evidence.
  const neededShare = NOT_IN_TEXT.test(decode('utf-8').replaceAll('\0', '')) ? 1 / 16 : 1 / 3;
  return ascii >= text.length * neededShare && ascii > swapped && !NOT_IN_TEXT.test(text);
}

/** The same stream, turned into UTF-8 from the `encoding`, if there is one. */
export function inUtf8(reader: ByteReader, encoding: string | undefined, name: string): ByteReader {
  if (encoding === undefined) return reader;
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  function decode(piece?: Buffer): Buffer {
    if (encoding === 'windows-1252') return Buffer.from(piece ? decodeWindows1252(piece) : '');
    try {
      return Buffer.from(decoder.decode(piece, { stream: piece !== undefined }));
    } catch {
      if (!decoder.encoding.startsWith('utf-16')) throw new InputError(`${name} is not valid ${encoding}.`);
      throw new InputError(`${name} begins as UTF-16, but is damaged or cut short: it holds half of a character.`);
    }
  }
  function* pieces(): Generator<Buffer> {
    for (const piece of piecesOf(reader)) yield decode(piece);
    yield decode();
  }
  return readerOf(pieces(), () => reader.close());
}
