import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';
/** For JVMs that do little and should start fast. */
export const SMALL_JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx256m'];

const START_LIMIT_MS = 180_000;
/** Kills its whole process group when its input closes, so that not even `kill -9` of this process leaves a server. */
const GUARD = 'exec 3<&0; (read _ <&3; kill -9 0) & "$@" </dev/null; kill -9 0';

/** A server, with all the processes that it starts. */
export class Daemon {
  private readonly child;
  private readonly ended: Promise<unknown>;

  constructor(
    command: string[],
    env: Record<string, string>,
    private readonly log: string,
  ) {
    const output = openSync(log, 'a');
    this.child = spawn('sh', ['-c', GUARD, 'sh', ...command], {
      env: { ...process.env, ...env },
      stdio: ['pipe', output, output],
      detached: true,
    });
    closeSync(output);
    this.ended = once(this.child, 'exit');
  }

  /** Waits until its log says so. */
  async says(pattern: RegExp): Promise<void> {
    for (const deadline = Date.now() + START_LIMIT_MS; ; await sleep(100)) {
      const text = readFileSync(this.log, 'utf8');
      if (pattern.test(text)) return;
      if (this.child.signalCode || Date.now() > deadline) {
        throw new Error(`${this.log} never said ${pattern}. It ends:\n${text.slice(-3000)}`);
      }
    }
  }

  /** As when its machine loses power. */
  async kill(): Promise<void> {
    this.child.stdin!.destroy();
    await this.ended;
  }
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
