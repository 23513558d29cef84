import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import type { Duplex } from 'node:stream';

const SECONDS_TO_STOP = 12;

/** One run of `spark-submit`, whose output goes to the log. */
export class SubmitProcess {
  /** Its standard input, which carries both directions. When this closes, as at the driver's death, the bridge exits. */
  readonly socket: Duplex;
  /** Resolves to `status 0` or the like. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;

  constructor(submit: string, args: string[], log: string) {
    const output = openSync(log, 'a', 0o600);
    // Node makes a pipe of standard input one-way, hence the detour by descriptor 3. In a process group of its own,
    // Spark does not hear Ctrl-C before the driver has tidied up.
    this.child = spawn('/bin/sh', ['-c', 'exec "$@" <&3 3<&-', 'sh', submit, ...args], {
      stdio: ['ignore', output, output, 'pipe'],
      detached: true,
    });
    closeSync(output);
    this.socket = (this.child.stdio[3] as Duplex).on('error', () => {});
    this.ended = once(this.child, 'close').then(([status, signal]) => signal ?? `status ${status}`);
  }

  /** Lets the bridge end the application in good order, if it does not take too long. */
  async stop(): Promise<void> {
    this.socket.end();
    const timer = setTimeout(() => this.kill(), 1000 * SECONDS_TO_STOP);
    await this.ended;
    clearTimeout(timer);
  }

  kill(): void {
    if (this.child.exitCode === null && this.child.signalCode === null) process.kill(-this.child.pid!, 'SIGKILL');
  }
}
