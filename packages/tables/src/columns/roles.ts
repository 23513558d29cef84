import type { TableOptions } from '../options.ts';

/** A column that a job looks for. */
export interface Role {
  /** The option that names it: `id` stands for `--id`, and in the second file for `--with-id`. */
  flag?: string;
  /** Its usual names, the likeliest first. Case, spaces and underscores do not matter. */
  names: readonly string[];
  /** In a column of `text`, a cell `NA` or `NULL` is a missing value. A `key`, the default, is taken as it is typed. */
  kind?: 'key' | 'text';
}

/** A column that has been found in a table. */
export interface Column {
  /** As the header has it. */
  readonly name: string;
  /** @internal */
  readonly kind?: 'key' | 'text' | 'rowNumber' | 'point';
  /** @internal Set for a coordinate. */
  readonly axis?: 'x' | 'y';
  /** @internal The largest size of a coordinate on the globe. */
  readonly limit?: number;
  /** @internal The flag that would have named it, if it was found by another name than the flag's. */
  readonly guessed?: string;
}

export const DEGREES = {
  x: ['longitude', 'lon', 'lng', 'long', 'longitude_deg', 'decimal_longitude', 'stop_lon'],
  y: ['latitude', 'lat', 'latitude_deg', 'decimal_latitude', 'stop_lat'],
};

/** The roles that Kindling's own jobs look for. */
export const roles: Record<'id' | 'text' | 'x' | 'y' | 'geometry', Role> = {
  id: { flag: 'id', names: ['id', 'rid', 'record_id', 'key', 'id_str', 'tweet_id', 'status_id', 'post_id', 'set_id'] },
  text: {
    flag: 'text',
    kind: 'text',
    names: ['text', 'terms', 'tokens', 'words', 'tags', 'title', 'name', 'description', 'full_text', 'tweet'],
  },
  x: { flag: 'x', names: ['x', ...DEGREES.x] },
  y: { flag: 'y', names: ['y', ...DEGREES.y] },
  geometry: { names: ['geometry', 'geom', 'the_geom', 'wkt', 'wkt_geom'] },
};

/** The flags that the user typed, for one of a job's files. */
export class Flags {
  constructor(
    private readonly options: TableOptions,
    private readonly isSecond: boolean,
  ) {}

  /** The columns that are named for this role, if any. */
  columnsFor({ flag }: Role): string[] {
    const own = this.valuesOf(flag && this.keyFor(flag));
    return own.length > 0 ? own : this.valuesOf(flag);
  }

  /** Whether they may have been meant for the job's other file alone. */
  areShared({ flag }: Role): boolean {
    return this.isSecond ? this.valuesOf(flag && this.keyFor(flag)).length === 0 : this.options.with !== undefined;
  }

  /** Such as `--with-id`. */
  spell(flag: string): string {
    return `--${this.keyFor(flag).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  }

  private keyFor(flag: string): string {
    return this.isSecond ? `with${flag[0].toUpperCase()}${flag.slice(1)}` : flag;
  }

  private valuesOf(key: string | undefined): string[] {
    return key === undefined ? [] : [(this.options as Record<string, string | string[] | undefined>)[key] ?? []].flat();
  }
}
