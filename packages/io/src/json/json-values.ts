// JSON as the records of an RDD.
import { BadLine, lineError } from '../errors.ts';
import type { InputFile } from '../files/list-files.ts';
import type { SplitOptions } from '../files/split-files.ts';
import { LIMITS } from '../limits.ts';
import { isBlank, report, type Reporting } from '../text/text-chunk.ts';
import { type BigIntegers, parseJson } from './big-integers.ts';
import { type JsonSplit, jsonTexts, layoutOf, splitJson } from './json-texts.ts';

interface ValueOptions extends SplitOptions {
  /** Whether an array or a collection on one line gives its elements. */
  elements?: boolean;
  notice(message: string): void;
}

/** An array on one line is also a file of JSON Lines with one record, and is read as that unless it is too long. */
export function planValues(files: readonly InputFile[], minPartitions: number, options: ValueOptions): JsonSplit[][] {
  return splitJson(files, minPartitions, options, (file) => {
    const layout = layoutOf(file);
    if (layout === 'lines' || options.elements !== undefined) return options.elements ?? false;
    if (layout === 'document' || hasLongFirstLine(file)) return true;
    options.notice(
      `${file.name}: a line that holds an array is one record. For its elements, give { elements: true }.`,
    );
    return false;
  });
}

function hasLongFirstLine(file: InputFile): boolean {
  if (!file.compression && file.size <= LIMITS.lineBytes) return false;
  try {
    const [texts] = jsonTexts({ file, start: 0, end: file.size, isDocument: false }, { onBadLine() {} });
    return texts === undefined;
  } catch {
    return true;
  }
}

export function* readValues(
  split: JsonSplit,
  bigIntegers: BigIntegers | undefined,
  reporting: Reporting,
  skim = <T>(batches: Iterable<T>): Iterable<T> => batches,
): Generator<unknown[]> {
  let hasWarned = false;
  for (const { file, texts, lineNumber } of skim(jsonTexts(split, reporting))) {
    const values: unknown[] = [];
    let index = 0;
    const warn = (digits: string): void => {
      hasWarned = true;
      reporting.notice?.(
        `${file}, line ${lineNumber(index)}: ${digits} has more digits than a number holds, and was read as ` +
          `${Number(digits)}. To keep them, give { bigIntegers: 'bigint' } or { bigIntegers: 'string' }.`,
      );
    };
    for (; index < texts.length; index++) {
      try {
        if (!isBlank(texts[index])) values.push(parseJson(texts[index], bigIntegers, hasWarned ? undefined : warn));
      } catch (error) {
        if (!(error instanceof BadLine)) throw error;
        report(lineError(file, lineNumber(index), texts[index].replace(/\s*\n\s*/g, ' '), error.message), reporting);
      }
    }
    yield values;
  }
}
