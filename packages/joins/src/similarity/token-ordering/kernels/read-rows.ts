// Reads a batch of a table's rows, which `kindling/tables` has cut into cells: the id, the texts, and those to show.
// As with lines, an unusual row is left to the caller.
import { Buffer } from '../../../kernels/buffer';
import { byteAt, mayBeginSpace, put, SPACE } from '../../../kernels/characters';
import { addFoldedRecord, addLabel, beginBatch, endBatch, LONGEST_USUAL_ID, roomToFold, tokens } from './add-record';
import { foldText } from './fold-text';

/** The first byte of a byte-order mark, which `trim` takes for white space. */
const MAY_BEGIN_MARK: u32 = 0xef;

@unmanaged
class Cell {
  start: u32;
  end: u32;

  @inline get length(): u32 {
    return this.end - this.start;
  }
}

/** Reads from the row with the index `row`, and gives the index at which it stopped. `places` is empty without places. */
export function readRows(text: Buffer, bounds: Buffer, places: Buffer, row: u32, texts: u32, shown: u32): u32 {
  const rowBytes = (1 + texts + shown) * offsetof<Cell>();
  beginBatch();
  for (let cells = bounds.start + row * rowBytes; cells < bounds.end; cells += rowBytes, row++) {
    const id = cellOf(cells, 0);
    if (!isUsualId(text.start + id.start, id.length)) break;

    let end = roomToFold(lengthOfCells(cells, 1, texts));
    for (let i: u32 = 1; i <= texts && end != 0; i++) {
      end = foldText(end, text.start + cellOf(cells, i).start, cellOf(cells, i).length, tokens);
    }
    if (!end) break;
    const place = places.start + row * 16;
    addFoldedRecord(places.size ? load<f64>(place) : 0, places.size ? load<f64>(place, 8) : 0, end);

    let to = addLabel(text.start + id.start, id.length, lengthOfCells(cells, 1 + texts, shown));
    for (let i: u32 = 1 + texts; i <= texts + shown; i++) to = copyShown(to, text.start, cellOf(cells, i));
  }
  endBatch();
  return row;
}

@inline function cellOf(cells: usize, index: u32): Cell {
  return changetype<Cell>(cells + index * offsetof<Cell>());
}

/** With a byte before each. */
@inline function lengthOfCells(cells: usize, first: u32, count: u32): u32 {
  let length = count;
  for (let i = first; i < first + count; i++) length += cellOf(cells, i).length;
  return length;
}

@inline function isUsualId(id: usize, length: u32): bool {
  if (length - 1 >= LONGEST_USUAL_ID || byteAt(id) == SPACE || byteAt(id + length - 1) == SPACE) return false;
  for (let at = id; at < id + length; at++) {
    const byte = byteAt(at);
    if (byte < SPACE || (byte >= 0x80 && (mayBeginSpace(byte) || byte == MAY_BEGIN_MARK))) return false;
  }
  return true;
}

/** In a label, a zero byte stands before each shown cell. One inside the cell becomes a space. */
function copyShown(to: usize, text: usize, cell: Cell): usize {
  to = put(to, 0);
  for (let at = text + cell.start; at < text + cell.end; at++) to = put(to, byteAt(at) || SPACE);
  return to;
}
