import { join } from 'node:path';
import { type Context, runJob } from 'kindling';
import { readOutput, tempFolder } from '../support/command.ts';

/** Runs a job whose first two arguments are its input and its output, and gives the output. */
export async function resultOf(job, sc: Context, input: string, ...rest: (string | number)[]): Promise<string> {
  const output = join(tempFolder(), 'out');
  await runJob(job, sc, [input, output, ...rest.map(String)]);
  return readOutput(output);
}

export function fileOf(content: string | Uint8Array, name = 'in.txt'): string {
  return join(tempFolder({ [name]: content }), name);
}
