import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Context } from 'kindling';
import { tempFolder } from '../support/command.ts';

export const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));
export const fixture = (path: string) => readFileSync(join(fixtures, path));
export const fileOf = (content: string | Uint8Array, name = 'in') => join(tempFolder({ [name]: content }), name);

/** A context of its own, since one tells each notice only once. Inline, a case takes milliseconds. */
export async function withNotices<T>(body: (sc: Context) => Promise<T>, options = {}) {
  const sc = new Context({ master: 'inline', partitions: 3, ...options });
  const told: string[] = [];
  sc.on((event) => event.type === 'notice' && told.push(event.message));
  try {
    return { result: await body(sc), notices: told.join('\n') };
  } finally {
    await sc.stop();
  }
}
