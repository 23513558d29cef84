import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root, workPath } from './places.ts';

export interface Contender {
  command: string[];
  /** Removed before each run, so that none is timed replacing the last one's result. */
  output?: string;
  env?: Record<string, string>;
}

export interface Measurement {
  seconds: number;
  /** The peak resident size of its largest process. Missing without GNU time. */
  megabytes?: number;
  stdout: string;
}

// With this set, every Node process first loads the certificates, which can triple the time of `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');

export function kindling(args: (string | number)[], output?: string): Contender {
  return {
    command: [process.execPath, join(root, 'dist/cli-main.cjs'), 'run', '--quiet', ...args.map(String)],
    output,
  };
}

export function runOnce({ command, output, env }: Contender, weigh = GNU_TIME): Measurement {
  if (output) rmSync(output, { recursive: true, force: true });
  const [program, ...args] = weigh ? ['/usr/bin/time', '-f', '%M', '-o', workPath('peak'), ...command] : command;
  const start = performance.now();
  const run = spawnSync(program, args, { env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0)
    throw new Error(`${command.join(' ')} failed: ${run.error?.message ?? run.stderr.slice(-2000)}`);
  const megabytes = weigh ? Number(readFileSync(workPath('peak'), 'utf8')) / 1024 : undefined;
  return { seconds, megabytes, stdout: run.stdout };
}

/** Runs the rivals turn and turn about. Each gets its best time and its highest peak. One ten times slower runs once. */
export function race(contenders: Contender[], rounds: number, weigh = GNU_TIME): Measurement[] {
  const results = contenders.map((contender) => runOnce(contender, weigh));
  for (let round = 1; round < rounds; round++) {
    const fastest = Math.min(...results.map(({ seconds }) => seconds));
    for (const [i, best] of results.entries()) {
      if (best.seconds > 10 * fastest && best.seconds > 5) continue;
      const { seconds, megabytes } = runOnce(contenders[i], weigh);
      best.seconds = Math.min(best.seconds, seconds);
      best.megabytes &&= Math.max(best.megabytes, megabytes!);
    }
  }
  return results;
}
