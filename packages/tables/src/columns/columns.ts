import { findColumn, InputError, type TableHead } from 'kindling';
import { isWkt } from './wkt.ts';
import { type Column, DEGREES, type Flags, type Role, roles } from './roles.ts';

/** A column by its name or else by its number from 1. A GeoJSON property may be given with its path. */
export function columnCalled(columns: readonly string[], given: string): string | undefined {
  const byName = findColumn(columns, [given, given.replace(/^properties\./, '')]);
  return byName ?? (/^\d+$/.test(given) ? columns[Number(given) - 1] : undefined);
}

export interface ColumnSettings {
  path: string;
  /** Undefined for an empty file, which lacks no column. */
  head: TableHead | undefined;
  flags: Flags;
  rowIds: boolean;
  onGlobe: boolean;
  /** JSON and Parquet have real geometries, which are surer than columns that may repeat them. */
  prefersGeometry: boolean;
  notice(message: string): void;
}

/** Finds a table's columns by name, number or role. */
export class Columns {
  /** @internal */
  constructor(private readonly settings: ColumnSettings) {}

  /** The names of the columns. With no header they are `_c0`, `_c1` and so on. A field inside another is `user.name`. */
  get columns(): string[] {
    return this.settings.head?.columns ?? [];
  }

  /** The column that the role's flag names, which must exist, or else the first that has one of its usual names. */
  find(role: Role): Column | undefined {
    return this.findAll(role).at(0);
  }

  /** As `find`, but fails with a message that lists the columns and names the flag. */
  require(role: Role): Column {
    return this.find(role) ?? this.lack(`called ${role.names.join(', ')}`, role);
  }

  /** The column with this name or, failing that, this number from 1. */
  named(given: string): Column {
    return { name: columnCalled(this.columns, given) ?? this.lack(`'${given}'`).name };
  }

  /** The column at this index from 0. */
  at(index: number): Column {
    return { name: this.columns[index] ?? this.lack(`number ${index + 1}`).name };
  }

  /** Each row's number from 1. Rows that are left out keep their numbers. Reading it takes one more pass over the files. */
  rowNumber(): Column {
    return { name: 'row number', kind: 'rowNumber' };
  }

  /** The column of ids. With `--row-ids`, or with a notice if there is none, it is the row number. */
  id(): Column {
    const { path, head, flags, rowIds, notice } = this.settings;
    const column = rowIds ? this.rowNumber() : this.find(roles.id);
    if (column === undefined && head !== undefined) {
      notice(
        `${path} has no column of ids, so its rows were numbered from 1. To use a column, give ${flags.spell('id')}.`,
      );
    }
    return column ?? this.rowNumber();
  }

  /** Every column that `--text` names, or else the usual one. */
  texts(): Column[] {
    const found = this.findAll(roles.text);
    return found.length > 0 ? found : [this.require(roles.text)];
  }

  /** The x and y of a row, to be read as `numbers`: two columns, or both from one column of points. */
  findPlace(): [x: Column, y: Column] | undefined {
    const { flags, prefersGeometry } = this.settings;
    const isNamed = [roles.x, roles.y].some((role) => flags.columnsFor(role).length > 0);
    const [x, y] = [this.find(this.roleOf('x')), this.find(this.roleOf('y'))];
    const points = isNamed ? [x, y].find((column) => column && this.holdsWkt(column.name))?.name : this.findGeometry();
    if (points !== undefined && (isNamed || prefersGeometry || !x || !y)) {
      const column: Column = { name: points, kind: 'point' };
      return [this.asAxis(column, 'x'), this.asAxis(column, 'y')];
    }
    return x && y && [this.asAxis(x, 'x'), this.asAxis(y, 'y')];
  }

  /** As `findPlace`, but fails with a message that lists the columns and names the flag. */
  place(): [x: Column, y: Column] {
    return this.findPlace() ?? [this.require(this.roleOf('x')), this.require(this.roleOf('y'))];
  }

  /** Whether the columns of the place are called longitude and latitude, or the like. */
  get placeIsInDegrees(): boolean {
    const [x, y] = this.findPlace() ?? [];
    return x !== undefined && y !== undefined && /lon|lng/i.test(x.name) && /lat/i.test(y.name);
  }

  private findAll(role: Role): Column[] {
    const { flag, names, kind } = role;
    const given = this.settings.flags.columnsFor(role);
    if (given.length > 0) {
      return given.map((one) => ({ name: columnCalled(this.columns, one) ?? this.lack(`"${one}"`, role).name, kind }));
    }
    const name = findColumn(this.columns, names);
    return name === undefined ? [] : [{ name, kind, guessed: name.toLowerCase() === flag ? undefined : flag }];
  }

  /** On the globe, a longitude is a surer guess than a column called x. */
  private roleOf(axis: 'x' | 'y'): Role {
    return this.settings.onGlobe ? { flag: axis, names: [...DEGREES[axis], axis] } : roles[axis];
  }

  private asAxis(column: Column, axis: 'x' | 'y'): Column {
    return { ...column, axis, limit: this.settings.onGlobe ? { x: 360, y: 90 }[axis] : undefined };
  }

  private findGeometry(): string | undefined {
    const usual = findColumn(this.columns, roles.geometry.names);
    return [usual ?? [], this.columns].flat().find((name) => this.holdsWkt(name));
  }

  /** By its first cells or, where there are none to look at, by its name. */
  private holdsWkt(name: string): boolean {
    const index = this.columns.indexOf(name);
    const cells = this.settings.head?.firstRows.map((row) => row[index]).filter(Boolean) ?? [];
    return cells.length > 0 ? cells.some(isWkt) : findColumn([name], roles.geometry.names) !== undefined;
  }

  private lack(which: string, role?: Role): Column {
    const { path, head, flags } = this.settings;
    if (head === undefined) return { name: which };
    const shown = head.columns.slice(0, 120).map((name) => name.slice(0, 60).replace(/\p{Cc}/gu, '?'));
    const more = head.columns.length > shown.length ? ' and more' : '';
    const remedy = role?.flag
      ? `Name one with ${flags.spell(role.flag)}; its columns are: ${JSON.stringify(shown)}${more}.`
      : `Its columns are ${shown.join(', ')}${more}.`;
    const mayBeRecord = head.delimiter !== undefined && head.hasHeader && /\d/.test(head.columns.join());
    const doubt =
      head.doubt ?? (mayBeRecord ? 'If that is a record, give --no-header, and the columns by number.' : '');
    throw new InputError(`${path} has no column ${which}. ${remedy} ${doubt}`.trim());
  }
}
