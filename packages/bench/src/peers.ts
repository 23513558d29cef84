// The programs that Kindling is timed against. Each is built or installed when first needed.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installSpark } from './cluster/install.ts';
import { madeOnce } from './inputs.ts';
import type { Contender } from './measure.ts';
import { Unavailable, workPath, yardstick } from './places.ts';

function provide<T>(peer: string, install: () => T): T {
  try {
    return install();
  } catch (error) {
    throw new Unavailable(`${peer} could not be set up: ${(error as Error).message.split('\n')[0]}`);
  }
}

export function native(input: string, d: number, s: number): Required<Omit<Contender, 'env'>> {
  const flags = ['-O3', '-march=native', '-ffp-contract=off', '-std=c++20', '-pthread'];
  const program = provide('The C++ join', () =>
    madeOnce('native', (path) => execFileSync('g++', [...flags, yardstick('native.cpp'), '-o', path])),
  );
  const output = workPath('out-native');
  return { command: [program, input, output, String(d), String(s)], output };
}

const RUN_SQL = `require('@duckdb/node-api').DuckDBInstance.create().then((db) => db.connect()).then((db) => db.run(process.argv[1]))`;

export function duckdb(input: string, d: number, s: number): Required<Contender> {
  const folder = provide('DuckDB', () =>
    madeOnce('duckdb', (path) =>
      execFileSync('npm', ['install', '--prefix', path, '--no-workspaces', '@duckdb/node-api']),
    ),
  );
  const output = workPath('out-duckdb');
  const values: Record<string, string | number> = { input, output, d, s };
  const sql = readFileSync(yardstick('duckdb.sql'), 'utf8').replace(/\$(input|output|d|s)\b/g, (_, name: string) =>
    String(values[name]).replaceAll("'", "''"),
  );
  return {
    command: [process.execPath, '-e', RUN_SQL, '--', sql],
    output,
    env: { NODE_PATH: join(folder, 'node_modules') },
  };
}

/** A yardstick script on `master`. `argsFor` is told where the output goes. */
export function pyspark(
  script: string,
  argsFor: (output: string) => (string | number)[],
  master = 'local[2]',
): Required<Contender> {
  const { submit, env } = provide('PySpark', installSpark);
  const output = workPath('out-pyspark');
  const args = argsFor(output).map(String);
  return { command: [submit, '--master', master, '--driver-memory', '4g', yardstick(script), ...args], output, env };
}
