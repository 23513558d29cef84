// The checks that the join operators share. Inside `sc.operator`, an error gets the operator's name and the user's line.
import { inspect } from 'node:util';
import { KindlingError, RDD } from 'kindling';

/** `[x, y]`, or with `km` `[longitude, latitude]` in degrees. */
export type Place = readonly [x: number, y: number] | readonly number[];

const shown = (value: unknown): string => inspect(value, { depth: 1, maxArrayLength: 6, maxStringLength: 40 });

export function refuse(name: string, expected: string, value: unknown): never {
  throw new KindlingError(`${name} must be ${expected}, but is ${shown(value)}.`);
}

export function checkRecords<T>(name: string, records: RDD<T>): RDD<T> {
  return records instanceof RDD ? records : refuse(name, 'an RDD, such as sc.parallelize(array)', records);
}

/** Refuses an option that is not known, since a misspelt one would change the result in silence. */
export function checkOptions<O extends object>(name: string, options: O, known: readonly (keyof O & string)[]): O {
  if (typeof options !== 'object' || options === null || options instanceof RDD) {
    throw new KindlingError(`${name} must be an object: { ${known.join(', ')} }.`);
  }
  const unknown = Object.keys(options).find((key) => !(known as readonly string[]).includes(key));
  if (unknown !== undefined) throw new KindlingError(`${name} can have ${known.join(', ')}, but not ${unknown}.`);
  return options;
}

export function checkFunction<F>(name: string, fn: F | undefined): F {
  return typeof fn === 'function' ? fn : refuse(name, 'a function of one record', fn);
}

export function checkFlag(name: string, flag: boolean | undefined = false): boolean {
  return typeof flag === 'boolean' ? flag : refuse(name, 'true or false', flag);
}

export function checkDistance(name: string, distance: number | undefined): number {
  return Number.isFinite(distance) && distance! >= 0 ? distance! : refuse(name, 'a finite number, 0 or more', distance);
}

/** Whether `numbers` is a list of that many finite numbers. */
export function areFinite(numbers: ArrayLike<number>, count: number): boolean {
  if (numbers?.length !== count) return false;
  for (let i = 0; i < count; i++) if (!Number.isFinite(numbers[i])) return false;
  return true;
}

export const isOnGlobe = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;

/** Call it in the task that has the record, so that the error shows the record too. */
export function checkPlace(place: Place, km: boolean): Place {
  if (!areFinite(place, 2)) refuse('A place', '[x, y], two finite numbers', place);
  if (km && !isOnGlobe(place[0], place[1])) {
    refuse('With km, a place', '[longitude, latitude], within ±360 and ±90 degrees', place);
  }
  return place;
}
