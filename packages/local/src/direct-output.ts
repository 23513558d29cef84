import { writeSync } from 'node:fs';

const pause = new Int32Array(new SharedArrayBuffer(4));

function writeAll(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return; // The reader has seen enough, as `head` does.
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 2);
    }
  }
}

/**
 * Node passes a worker's output through the main thread, where it would pile up during a busy task and be lost at a
 * quick exit. This makes `console.log` in a task write at once.
 */
export function writeOutputDirectly(): void {
  for (const [name, fd] of [
    ['stdout', 1],
    ['stderr', 2],
  ] as const) {
    const streamOf = Object.getOwnPropertyDescriptor(process, name)!.get!;
    const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      writeAll(fd, typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
      const done = rest.at(-1);
      if (typeof done === 'function') done();
      return true;
    };
    // A getter, since making the stream takes time and most tasks never print.
    Object.defineProperty(process, name, {
      configurable: true,
      get: () => Object.assign(streamOf.call(process), { write }),
    });
  }
}
