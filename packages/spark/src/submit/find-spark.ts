import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { KindlingError } from '@kindling/core';

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findSparkSubmit(): string {
  if (process.platform === 'win32') throw new KindlingError('On Windows, run Kindling in WSL to use Spark.');
  const { SPARK_HOME, PATH = '' } = process.env;
  const folders = SPARK_HOME ? [resolve(SPARK_HOME, 'bin')] : PATH.split(delimiter).filter(Boolean);
  const submit = folders.map((folder) => resolve(folder, 'spark-submit')).find(isProgram);
  if (submit !== undefined) return submit;
  throw new KindlingError(
    SPARK_HOME
      ? `SPARK_HOME is ${SPARK_HOME}, which has no bin/spark-submit. Set it to Spark's folder, or unset it to use the PATH.`
      : 'Spark was not found: there is no spark-submit on the PATH. Run `pip install pyspark`, or set SPARK_HOME.',
  );
}
