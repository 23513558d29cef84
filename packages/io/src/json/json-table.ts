// JSON as a table: a record is a row, and its fields, also those inside others, are the columns.
import { BadLine, InputError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import { isGeometry } from '../table/geometry.ts';
import { stringBatches, textRows } from '../table/string-cells.ts';
import { indexesOf, type TableForm, type TableHead } from '../table/table-form.ts';
import { cellOf, type FieldPath, valueAt } from '../table/value-cells.ts';
import { parseJson } from './big-integers.ts';
import { type JsonSplit, jsonTexts, layoutOf, splitJson } from './json-texts.ts';

/** Records need not all have the same fields, so this many are looked at for the columns. */
const SAMPLE_RECORDS = 1000;
const SAMPLE_LENGTH = 2 ** 22;
const DEEPEST_FIELD = 5;

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

/** Undefined for a GeoJSON collection, which gets here only if it has no features. Throws `BadLine`. */
function recordOf(text: string): Fields | undefined {
  const value = parseJson(text, 'string');
  if (!isObject(value)) throw new BadLine('expected a JSON object');
  if (value.type === 'Feature' && 'geometry' in value) return value;
  if (value.type === 'FeatureCollection' && Array.isArray(value.features)) {
    if (value.features.length === 0) return undefined;
    throw new BadLine('expected one record on each line, but found a collection of features');
  }
  return isGeometry(value) ? { geometry: value } : value;
}

/** Adds the paths to a record's values, by the names of their columns. A feature's properties have no prefix. */
function addPaths(paths: Map<string, FieldPath>, value: unknown, path: FieldPath, name: string): void {
  const isPosition = Array.isArray(value) && value.length <= 4 && value.every((item) => typeof item === 'number');
  const hasFields = isObject(value) && !Array.isArray(value) && !isGeometry(value);
  if (!hasFields && !paths.has(name)) paths.set(name, path);
  if (!(hasFields || isPosition) || path.length > DEEPEST_FIELD) return;
  for (const [key, inner] of Object.entries(value)) addPaths(paths, inner, [...path, key], `${name}.${key}`);
}

function pathsOf(records: Fields[]): Map<string, FieldPath> {
  const paths = new Map<string, FieldPath>();
  const isFeature = (record: Fields): boolean => record.type === 'Feature' && 'geometry' in record;
  const features = records.filter(isFeature);
  if (features.some(({ id }) => id !== undefined)) paths.set('id', ['id']);
  for (const record of records) {
    const prefix = isFeature(record) ? ['properties'] : [];
    for (const [key, value] of Object.entries(valueAt(record, prefix) ?? {})) {
      const isTaken = prefix.length > 0 && (key === 'geometry' || (key === 'id' && paths.get('id')?.length === 1));
      const name = Array.isArray(record) ? `_c${key}` : isTaken ? `properties.${key}` : key.normalize();
      addPaths(paths, value, [...prefix, key], name);
    }
  }
  if (features.length > 0) paths.set('geometry', ['geometry']);
  return paths;
}

interface JsonHead extends TableHead {
  paths: FieldPath[];
}

function isDocument(file: InputFile): boolean {
  return layoutOf(file) !== 'lines';
}

function sampleOf(file: InputFile): Fields[] {
  const records: Fields[] = [];
  let fault: InputError | undefined;
  let length = 0;
  const reporting = { onBadLine: (error: InputError) => void (fault ??= error) };
  const keep = (text: string): boolean => {
    const record = recordOf(text);
    length += text.length;
    return record !== undefined && records.push(record) < 0;
  };
  try {
    for (const texts of jsonTexts({ file, start: 0, end: file.size, isDocument: isDocument(file) }, reporting)) {
      Array.from(stringBatches(textRows(texts, keep), 0, reporting));
      if (records.length >= SAMPLE_RECORDS || length >= SAMPLE_LENGTH) break;
    }
  } catch (error) {
    // Further down, it is for the reader to report.
    fault ??= error as InputError;
  }
  if (records.length === 0 && fault) throw fault;
  return records;
}

function readHead(file: InputFile): JsonHead | undefined {
  const records = sampleOf(file);
  if (records.length === 0) return undefined;
  const named = pathsOf(records);
  const paths = [...named.values()];
  const wrapper =
    records.length === 1 && [...named].find(([, path]) => isObject((valueAt(records[0], path) as unknown[])?.[0]));
  return {
    columns: [...named.keys()],
    paths,
    hasHeader: !Array.isArray(records[0]),
    firstRows: records.slice(0, 100).map((record) => paths.map((path) => cellOf(valueAt(record, path)))),
    doubt: wrapper
      ? `It is one object, and the records seem to be in its field ${JSON.stringify(wrapper[0])}. Save that array alone.`
      : undefined,
  };
}

export const form: TableForm<JsonSplit & { paths: FieldPath[] }> = {
  readHead,

  plan(files, minPartitions, { columns = [], ...options }) {
    const chosen = new Map<InputFile, FieldPath[]>();
    for (const file of files) {
      const head = readHead(file);
      chosen.set(file, head ? indexesOf(file, head, columns).map((index) => head.paths[index]) : []);
    }
    const partitions = splitJson(files, minPartitions, options, isDocument);
    return partitions.map((splits) => splits.map((split) => ({ ...split, paths: chosen.get(split.file)! })));
  },

  *readCells({ paths, ...split }, reporting) {
    const addCells = (text: string, cells: string[]): boolean => {
      const record = recordOf(text);
      if (record === undefined) return false;
      for (const path of paths) {
        const value = valueAt(record, path);
        // A feature with no geometry is not a point, where a missing value would be passed over.
        cells.push(
          value === null && path[0] === 'geometry' && record.type === 'Feature'
            ? 'GEOMETRYCOLLECTION EMPTY'
            : cellOf(value),
        );
      }
      return true;
    };
    for (const texts of jsonTexts(split, reporting))
      yield* stringBatches(textRows(texts, addCells), paths.length, reporting);
  },
};
