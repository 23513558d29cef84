// Why Spark did not start, in words that say what to do.
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';

const CONNECT_LIMIT_MS = 10_000;

export function noAnswer(master: string, cause: string): string {
  return (
    `The master ${master} does not answer (${cause}). Check that it runs, and that this is the address at the top ` +
    'of its web page. For one that is only slow, wait longer with --conf spark.kindling.waitSeconds=N.'
  );
}

function reach(address: string): Promise<void> {
  const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(address)!;
  return new Promise((resolve, reject) => {
    const socket = connect({ host, port: Number(port), timeout: CONNECT_LIMIT_MS }, () =>
      resolve(void socket.destroy()),
    );
    socket.on('error', reject).on('timeout', () => socket.destroy(new Error('no connection in 10 s')));
  });
}

/** Spark itself would go on trying for a minute. */
export async function checkMasterListens(master: string): Promise<void> {
  if (!master.startsWith('spark://')) return;
  await Promise.any(master.slice('spark://'.length).split(',').map(reach)).catch(({ errors: [error] }) => {
    throw new Error(noAnswer(master, error.message || error.code));
  });
}

/** Reads what `spark-submit --version` prints. */
export function versionsIn(banner: string): { spark: string; scala: string; java: string } {
  const [, spark, scala, java] = / version (\S+)[\s_/]*Using Scala version ([^\s,]+),.*, (\S+)/.exec(banner) ?? [];
  if (!java) throw new Error('spark-submit --version does not name the versions of Spark, Scala and Java.');
  return { spark, scala, java };
}

/** An exception that ended the bridge. */
export function explainFailure(exception: string): string {
  if (!exception.includes('OutOfMemoryError')) return `Spark failed: ${exception}`;
  return (
    "Spark's driver ran out of memory. It holds the job's packages, and the records given to parallelize. " +
    'Give it more, as with --conf spark.driver.memory=4g.'
  );
}

/** Reads the log of a `spark-submit` that has ended too soon. */
export function explainExit(log: string, ending: string): string {
  const text = readFileSync(log, 'utf8');
  if (/JAVA_HOME is not set|\/java: No such file/.test(text)) {
    return 'Spark needs Java, and found none. Install Java 17 or 21, and put it on the PATH or set JAVA_HOME.';
  }
  if (text.includes('UnsupportedClassVersionError')) {
    return 'The Java that Spark found is too old for it. Install Java 17 or 21, and set JAVA_HOME.';
  }
  const [, compileError] = /(\w+\.scala:\d+: error.*)/.exec(text) ?? [];
  if (compileError) {
    const { spark, scala, java } = versionsIn(text);
    return (
      `Kindling's bridge does not compile on Spark ${spark} with Scala ${scala} and Java ${java} (${compileError}). ` +
      'It is known to compile on Spark 3.5 with Java 8 or 17, and on Spark 4 with Java 17.'
    );
  }
  if (text.includes('java.lang.OutOfMemoryError')) return explainFailure('java.lang.OutOfMemoryError');
  const complaint = text.match(/^(?:Exception in thread|Error|\S+ \S+ ERROR )\W*.*/gm)?.at(-1);
  const lastWords = complaint ?? text.trim().split('\n').at(-1);
  return `Spark ended unexpectedly, with ${ending}${lastWords ? `: ${lastWords}` : '.'}`;
}
