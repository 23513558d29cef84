// V8 reserves 10 GB of addresses for each WebAssembly memory, which a limit set by `ulimit -v` may not leave. Only flags
// given at Node's start change that, so under such a limit the command starts itself again.
import { readFileSync } from 'node:fs';

const CHECK_BOUNDS = '--disable-wasm-trap-handler';
const WASM_PAGE_BYTES = 2 ** 16;
const MOST_WASM_PAGES = 2 ** 16;
/** Each thread has a few memories, and needs addresses for its heap and its code as well. */
const SHARE_OF_ONE_MEMORY = 1 / 16;

/** In bytes. Of the systems that Node runs on, Linux is the one that enforces it. */
function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** The flags that Node needs and was not given. Before Node 20.15 there are none that help. */
export function flagsForAddressLimit(): string[] {
  const limit = addressLimit();
  if (limit === Infinity || process.execArgv.includes(CHECK_BOUNDS)) return [];
  if (!process.allowedNodeEnvironmentFlags.has(CHECK_BOUNDS)) return [];
  const pages = Math.min(MOST_WASM_PAGES, Math.floor((limit * SHARE_OF_ONE_MEMORY) / WASM_PAGE_BYTES));
  return [CHECK_BOUNDS, `--wasm-max-mem-pages=${pages}`];
}

/** Runs the same command in a new Node, and ends as that does. */
export async function restartWith(flags: string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const stdio: (number | 'ignore')[] = [0, 1, 2];
  // A shell passes <(command) as a path such as /dev/fd/63.
  for (const [, fd] of process.argv.join(' ').matchAll(/[ =]\/(?:dev|proc\/self)\/fd\/(\d{1,3})\b/g)) stdio[+fd] = +fd;
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: Array.from(stdio, (fd) => fd ?? 'ignore'),
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(status ?? 1);
  });
}
