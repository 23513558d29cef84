// One table, in every form that people have it, through every job. A new job adds a line to JOBS.
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { formatRow } from 'kindling';
import { tempFolder } from '../support/command.ts';
import { run } from './jobs.ts';
import { fileOf, fixture } from './support.ts';

const HEADER = ['id', 'name', 'lon', 'lat', 'price', 'source', 'target'];
const ROWS = [
  ['1180000000000000001', 'Café, "Old" Mill', '-1.25', '52.5', '1099', 'a', 'b'],
  ['1180000000000000002', 'old mill café', '-1.25', '52.75', '1099.5', 'b', 'c'],
  ['3', 'New Wharf', '2.5', '48.5', '5', 'c', 'a'],
  ['4', 'new wharf inn', '2.5', '40.5', '70.25', 'a', 'c'],
];
const BIG = '(1180000000000000001,1180000000000000002)';

/** For each: its words, the flags that name its columns from a list of the seven, and its answer. */
const JOBS = [
  {
    words: (file) => ['simjoin', file, 'o', '1', '0.5'],
    flags: (c) => ['--id', c[0], '--text', c[1], '--x', c[2], '--y', c[3]],
    answer: `${BIG}:0.25, 1.0\n`,
  },
  {
    words: (file) => ['setjoin', file, 'o', '0.5'],
    flags: (c) => ['--id', c[0], '--text', c[1]],
    answer: `(3,4)\t0.666667\n${BIG}\t1.0\n`,
  },
  {
    words: (file) => ['tweetjoin', file, 'o', '0.9'],
    flags: (c) => ['--id', c[0], '--text', c[1]],
    answer: `${BIG}\t1.0\n`,
  },
  {
    words: (file) => ['spatial', 'o', 'rangequery', file, '-2,45,3,52.6'],
    flags: (c) => ['--x', c[2], '--y', c[3]],
    answer: 'rangequery 2\n',
  },
  {
    words: (file) => [
      'spatial-sql',
      "select count(*) from p where ST_Within(p._c0, '-1.25,52.6', 0.2)",
      '--table',
      `p=${file}`,
    ],
    flags: (c) => ['--x', c[2], '--y', c[3]],
    answer: '2\n',
  },
  { words: (file, c = HEADER) => ['bandjoin', file, c[4], '1'], flags: () => [], answer: '6\n' },
  {
    words: (file) => ['pagerank', file, 'o', '-n', '1', '--damping', '1'],
    flags: (c) => ['--from', c[5], '--to', c[6]],
    answer: 'c\t0.5\na\t0.333333\nb\t0.166667\n',
  },
];

const delimited = (rows: string[][], delimiter = ',') =>
  rows.map((row) => `${formatRow(row, delimiter, { guardFormulas: false })}\n`).join('');
const csv = delimited([HEADER, ...ROWS]);
const fields = ([, name, lon, lat, price, source, target]) => ({
  name,
  lon: +lon,
  lat: +lat,
  price: +price,
  source,
  target,
});
const withId = (row, object) => `{"id":${row[0]},${JSON.stringify(object).slice(1)}`;
const objects = ROWS.map((row) => withId(row, fields(row)));
const features = ROWS.map((row) => {
  const { lon, lat, ...properties } = fields(row);
  return withId(row, { type: 'Feature', properties, geometry: { type: 'Point', coordinates: [lon, lat] } });
});
const changed = (column: number, change: (row: string[]) => string) => ROWS.map((row) => row.with(column, change(row)));
const NUMBERS = ['1', '2', '3', '4', '5', '6', '7'];
const PATHS = ['id', ...HEADER.slice(1).map((name) => `shop.${name}`)];

interface Form {
  content: string | Uint8Array | Record<string, string>;
  flags?: string[];
  /** How the columns must be named. */
  columns?: string[];
}

const FORMS: Record<string, Form> = {
  commas: { content: csv },
  tabs: { content: delimited([HEADER, ...ROWS], '\t') },
  bars: { content: delimited([HEADER, ...ROWS], '|') },
  'semicolons, decimal commas, a title and CRLF': {
    content: `Shops of 2025\n${delimited([HEADER, ...ROWS], ';').replaceAll('.', ',')}`.replaceAll('\n', '\r\n'),
  },
  'every cell quoted': {
    content: [HEADER, ...ROWS].map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join('\t')).join('\n'),
  },
  'a delimiter that is named': { content: delimited([HEADER, ...ROWS], '^'), flags: ['--delimiter', '^'] },
  'no header': { content: delimited(ROWS, '\t'), flags: ['--no-header'], columns: NUMBERS },
  'columns by number': { content: csv, columns: NUMBERS },
  'columns of other names': { content: delimited([[...'abcdefg'], ...ROWS]), columns: [...'abcdefg'] },
  'a WKT point': {
    content: delimited(
      [HEADER.with(2, 'place'), ...changed(2, (row) => `POINT (${row[2]} ${row[3]})`)].map((row) =>
        row.toSpliced(3, 1),
      ),
    ),
  },
  money: {
    content: delimited([
      HEADER,
      ...changed(4, (row) => Number(row[4]).toLocaleString('en-US', { style: 'currency', currency: 'USD' })),
    ]),
  },
  'missing values': { content: `${csv}5,NULL,NA,NA,NA,a,b\n` },
  'a folder of two dialects': {
    content: {
      0: '',
      1: delimited([HEADER, ...ROWS.slice(0, 1)]),
      2: delimited(
        [HEADER, ...ROWS.slice(1)].map((row) => row.toReversed()),
        ';',
      ).replaceAll('.', ','),
    },
  },
  'JSON Lines': { content: objects.join('\n') },
  'a JSON array on one line': { content: `[${objects.join()}]` },
  'an indented JSON array': { content: `[\n${objects.join(',\n').replaceAll(',"', ',\n  "')}\n]\n` },
  'nested JSON': { content: ROWS.map((row) => withId(row, { shop: fields(row) })).join('\n'), columns: PATHS },
  GeoJSON: { content: `{"type":"FeatureCollection","features":[${features.join()}]}` },
  'GeoJSON as GDAL writes it': {
    content: `{\n"type": "FeatureCollection",\n"features": [\n${features.join(',\n')}\n]\n}\n`,
  },
  'a GeoJSON sequence': { content: features.map((feature) => `\x1e${feature}\n`).join('') },
  'Parquet by pyarrow': { content: fixture('parquet/shops-pyarrow.parquet') },
  'Parquet by DuckDB': { content: fixture('parquet/shops-duckdb.parquet') },
  GeoParquet: { content: fixture('parquet/shops-geo.parquet') },
  gzip: { content: gzipSync(csv) },
  'JSON in gzip and UTF-16': { content: gzipSync(Buffer.from(`\ufeff[${objects.join()}]`, 'utf16le')) },
  zstd: { content: fixture('compressed/shops.zst') },
  bzip2: { content: fixture('compressed/shops.bz2') },
  // Were it read as Windows-1252, the é and É of Mac Roman would be two different letters.
  'an encoding that is named': {
    content: Buffer.from(csv.replace('é', '\x8e').replace('é', '\x83'), 'latin1'),
    flags: ['--encoding', 'macintosh'],
  },
};

const pathOf = (content: Form['content']) =>
  typeof content === 'string' || content instanceof Uint8Array ? fileOf(content) : tempFolder(content);

for (const [name, { content, flags = [], columns }] of Object.entries(FORMS)) {
  test.serial(`every job reads ${name}`, async (t) => {
    const path = pathOf(content);
    for (const job of JOBS) {
      const words = [...job.words(path, columns), ...flags, ...(columns ? job.flags(columns) : [])];
      t.is((await run(words).catch((error) => ({ result: error.message }))).result, job.answer, words[0]);
    }
  });
}

const NO_RECORD = {
  'one odd line': 'Sir,madam,all;others\n',
  'an HTML page': '<!DOCTYPE html>\n<html lang="en">\n<p>Not found</p>\n',
  'JSON with other fields': '{"error":"not found"}',
  'a table with other columns': 'colour,shape,size\nred,round,big\n',
  'JSON that is cut short': `[${objects.join()}`.slice(0, -20),
  'only bad rows': `${HEADER}\n1,2,x\n3,4,y\n`,
};

for (const [name, content] of Object.entries(NO_RECORD)) {
  test.serial(`no job finds an empty answer in ${name}`, async (t) => {
    const path = fileOf(content, 'odd');
    for (const job of JOBS) {
      for (const flags of [[], ['--skip-bad-lines']])
        await t.throwsAsync(run([...job.words(path), ...flags]), { message: /odd/ }, `${job.words(path)[0]} ${flags}`);
    }
  });
}

test.serial('an empty file, a header alone and an empty array have no records', async (t) => {
  for (const content of ['', '\n \n', `${HEADER}\n`, '[]', '{"type":"FeatureCollection","features":[]}']) {
    for (const job of JOBS) {
      const words = job.words(fileOf(content));
      t.regex(
        (await run(words).catch((error) => ({ result: error.message }))).result,
        /^(|(rangequery )?0\n)$/,
        `${words[0]} ${content}`,
      );
    }
  }
});
