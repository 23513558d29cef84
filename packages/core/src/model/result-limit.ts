import { KindlingError } from '../errors.ts';
import { formatBytes } from '../values/preview.ts';

export function resultTooLarge(limit: number): KindlingError {
  return new KindlingError(
    `The result is more than the ${formatBytes(limit)} that the driver can hold. ` +
      'Use saveAsTextFile, take(n), or `for await` over more partitions; or raise --memory.',
  );
}
