// Chooses which of a step's outputs to trace: those that came from traced records, so that the sample stays
// connected, and the first few, so that it never dies out. While the input is small, that is all of them.
import { type Amount, type Show, type SliceTrace, type TracedRecord } from '@kindling/core';
import type { Limits } from './limits.ts';
import type { Linking } from './links.ts';
import { countShown, hasRows, isBulk, type ManyRows, rowsOf } from './rows.ts';
import { holds, shortened, spell } from './spell.ts';
import { RowsByTag } from './tags.ts';
import { type Mark, type ShownRows, Tap } from './tap.ts';

export interface TapSettings {
  limits: Limits;
  follow?: string;
  shownRows: ShownRows;
  nextId(): string;
}

const TYPICAL_LINE_BYTES = 50;
/** How many blocks give seeds, since each may be bound for another partition. */
const SEEDED_BLOCKS = 4;
/** A `showAs` that has given no row for this many records is not asked again. */
const MOST_UNANSWERED = 1000;

export class StepTap extends Tap {
  private readonly records: TracedRecord[] = [];
  private readonly byTag: RowsByTag;
  /** Whether a record is shown as it was before the step. */
  private readonly keepsRows: boolean;
  private truncated = false;
  /** How many records were to be shown, and whether any gave a row. */
  private asked = 0;
  private answered = false;
  private threwOn?: TracedRecord;

  constructor(
    private readonly inputs: Tap[],
    private readonly linking: Linking,
    show: Show | undefined,
    private readonly settings: TapSettings,
  ) {
    super(settings.shownRows);
    this.keepsRows = linking.kind === 'unchanged' && !show;
    this.show = this.keepsRows && inputs.length === 1 ? inputs[0].show : show;
    this.byTag = new RowsByTag(inputs);
  }

  get trace(): Omit<SliceTrace, 'operator' | 'partition'> {
    const { inputs, records, complete, truncated, threwOn } = this;
    const taken: Amount = {
      count: inputs.reduce((sum, { amount }) => sum + amount.count, 0),
      unit: inputs.find(({ amount }) => amount.unit !== 'record')?.amount.unit ?? 'record',
    };
    const ids = inputs.flatMap(({ marks }) => marks.flatMap(({ rows }) => rows.map(({ id }) => id)));
    const unshown = this.asked > 0 && !this.answered;
    const sizes = inputs.map(({ listable }) => listable);
    const listable = {
      taken: sizes.every((size) => size !== undefined) ? sizes.reduce((sum, size) => sum + size, 0) : undefined,
      made: this.listable,
    };
    const { kind } = this.linking;
    return { kind, taken, made: this.amount, listable, inputs: ids, records, complete, truncated, unshown, threwOn };
  }

  noteFailure(record: unknown): void {
    const marks = this.inputs.flatMap((input) => input.marksBetween(input.start, input.end));
    const [traced] = marks.find((mark) => Object.is(mark.record, record) && !isBulk(record))?.rows ?? [];
    this.threwOn ??= traced ?? { id: this.settings.nextId(), text: spell(record), from: [] };
  }

  protected recount(block: ManyRows): void {
    if (this.show && !this.keepsRows) this.shownRows.set(block, countShown(block, this.show));
  }

  protected mark(batch: unknown[]): void {
    if (batch.length === 0) return;
    if (this.asked > MOST_UNANSWERED && !this.answered) return this.leaveOut(false);
    const { follow } = this.settings;
    if (follow === undefined) this.markSample(batch);
    else this.markFollowed(batch, follow);
  }

  private markSample(batch: unknown[]): void {
    const { limits } = this.settings;
    const whole = this.isWhole();
    const room = whole ? limits.whole : limits.sample;
    const seeds = whole ? room : limits.seeds * (isBulk(batch[0]) ? SEEDED_BLOCKS : 1);
    if (this.records.length >= room) return this.leaveOut(true);
    const linked = this.linking.link(this);
    if (linked.size === 0 && this.records.length >= seeds) return this.leaveOut(false);
    for (const [index, record] of batch.entries()) {
      const parents = linked.get(index);
      const left = (parents ? room : seeds) - this.records.length;
      const fits = whole && !(hasRows(record) && record.rows > room);
      // A block whose `showAs` stayed in an earlier stage would be shown as bare numbers.
      const isUnshowable = !parents && this.keepsRows && !this.show && isBulk(record);
      // If all before was traced, then such a block had no rows to show.
      if (isUnshowable && whole) continue;
      if (left <= 0 || isUnshowable) this.leaveOut(parents !== undefined);
      else this.add(index, parents, fits ? left : Math.min(left, Math.max(1, limits.seeds)));
    }
  }

  /** The records that hold the text may take room that their other descendants may not. */
  private markFollowed(batch: unknown[], text: string): void {
    const { sample } = this.settings.limits;
    this.complete = false;
    if (this.records.length >= 2 * sample) return this.leaveOut(true);
    const linked = this.linking.link(this);
    for (let index = 0; index < batch.length; index++) {
      const record = batch[index];
      const parents = linked.get(index);
      const isRows = this.show !== undefined || isBulk(record);
      const mayHold = isRows ? parents !== undefined || !this.keepsRows : holds(record, text);
      if (!parents && !mayHold) continue;
      const left = (mayHold ? 2 * sample : sample) - this.records.length;
      if (left <= 0) this.leaveOut(true);
      else this.add(index, parents, left, isRows ? text : undefined);
    }
  }

  private isWhole(): boolean {
    if (!this.complete) return false;
    if (this.inputs.length > 0) return this.inputs.every(({ complete }) => complete);
    return this.amount.count / (this.amount.unit === 'byte' ? TYPICAL_LINE_BYTES : 1) <= this.settings.limits.source;
  }

  private leaveOut(mayBeLinked: boolean): void {
    this.complete = false;
    this.truncated ||= mayBeLinked;
  }

  private add(index: number, parents: Mark[] | undefined, most: number, wanted?: string): void {
    const record = this.batch[index];
    const rows: TracedRecord[] = [];
    const keep = (text: string, from: TracedRecord[], loose = false): number =>
      rows.push({ id: this.settings.nextId(), text, from: from.map(({ id }) => id), ...(loose && { loose }) });
    if (parents && this.keepsRows) {
      for (const row of parents[0].rows) keep(row.text, [row]);
      if (isBulk(record) && !this.inputs.every(({ complete }) => complete)) this.leaveOut(false);
    } else {
      this.asked++;
      for (const text of rowsOf(record, this.show)) {
        this.answered = true;
        const from = this.sourcesOf(text, parents);
        if (wanted !== undefined && from.length === 0 && !text.includes(wanted)) continue;
        if (rows.length === most) {
          this.leaveOut(parents !== undefined || from.length > 0);
          break;
        }
        keep(shortened(text), from, from.length === 0 && (parents !== undefined || this.linking.kind === 'whole'));
      }
    }
    if (rows.length > 0) this.marks.push({ position: this.start + index, record, rows });
    this.records.push(...rows);
  }

  private sourcesOf(text: string, parents: Mark[] | undefined): TracedRecord[] {
    if (!parents) return this.linking.kind === 'whole' && this.show ? this.byTag.relatedTo(text) : [];
    return parents.flatMap(({ record, rows }) => {
      if (rows.length === 1 && !isBulk(record)) return rows;
      const related = this.byTag.relatedTo(text).filter((row) => rows.includes(row));
      return related.length > 0 || isBulk(record) ? related : rows;
    });
  }
}
