import { pack, unpack } from '@kindling/closure';

export async function roundTrip<T>(value: T): Promise<T> {
  return (await unpack((await pack(value)).bytes)) as T;
}
