import type { LineForm } from 'kindling/tables';
import { isHeaderLine, parseRecord, type Space } from './fields.ts';
import type { InputOptions } from './options.ts';

/** The join's own lines, as `kindling/tables` needs to know them. With `--row-ids` they lack the id. */
export function lineForm(space: Space, { rowIds = false, isHeader }: InputOptions): LineForm {
  const hasPlaces = space !== 'none';
  const looksLike = hasPlaces ? `${rowIds ? '' : 'id#'}(x,y)#terms` : `${rowIds ? '' : 'id '}term term …`;
  return {
    looksLike,
    columns: [rowIds ? [] : 'id', hasPlaces ? ['x', 'y'] : [], 'text'].flat(),
    split: (line) => splitLine(line, space, rowIds),
    // Without ids and places, any line at all is a record.
    isHeader: (line) => (hasPlaces || !rowIds) && (isHeaderLine(line, space) || (isHeader?.(line) ?? false)),
  };
}

export function splitLine(line: string, space: Space, lacksId: boolean): string[] {
  if (lacksId && space === 'none') return [line];
  const { id, x, y, terms } = parseRecord(lacksId ? line.replace(/^\s*#?/, '0#') : line, space);
  const cells = space === 'none' ? [terms.trim()] : [String(x), String(y), terms.trim()];
  return lacksId ? cells : [id, ...cells];
}
