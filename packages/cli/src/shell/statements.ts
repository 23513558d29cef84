// Gathers the lines that are typed or pasted into whole statements of JavaScript.
import { Script } from 'node:vm';
import { stop, transform, type TransformFailure } from 'esbuild';

/** The start of a line that goes on from the one before, although that one is complete in itself. */
const CONTINUATION = /^\s*(\??\.[A-Za-z_$]|[?:]|&&|\|\||(else|catch|finally)\b)/;
const BLANK_OR_COMMENT = /^\s*(\/\/.*)?$/;

export function isContinuedBy(waiting: string[], isCommand: (line: string) => boolean): boolean {
  const next = waiting.find((line) => !BLANK_OR_COMMENT.test(line));
  return next !== undefined && CONTINUATION.test(next) && !isCommand(next);
}

function isJavaScript(code: string): boolean {
  try {
    new Script(`async () => {${code}\n}`);
    return true;
  } catch {
    return false;
  }
}

export type Reading = { code: string } | { mistake: string } | 'unfinished';

async function withoutTypes(text: string): Promise<Reading> {
  try {
    // Without this setting, an `import` would vanish for being unused.
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    return { code: (await transform(`${text}\n`, { loader: 'ts', tsconfigRaw })).code };
  } catch (failure) {
    const [{ text: mistake, location }] = (failure as TransformFailure).errors;
    const isPastLastLine = (location?.line ?? 0) > text.split('\n').length;
    return isPastLastLine ? 'unfinished' : { mistake };
  }
}

async function read(text: string): Promise<Reading> {
  // `f<T>(x)` is also JavaScript, of a kind that nobody means.
  if (isJavaScript(text) && !/\w<.*>\(/.test(text)) return { code: text };
  const reading = await withoutTypes(text);
  if (reading === 'unfinished' || 'code' in reading || !/^\s*\{/.test(text)) return reading;
  // What is not a block may be an object.
  if (isJavaScript(`(${text}\n)`)) return { code: text };
  return (await withoutTypes(`(${text}`)) === 'unfinished' ? 'unfinished' : reading;
}

/** JavaScript stays as it was typed, and TypeScript loses its types. */
export async function readStatement(text: string): Promise<Reading> {
  const reading = await read(text);
  // Ctrl-C during the statement would reach esbuild's process too, so none is kept.
  if (reading !== 'unfinished') await stop();
  return reading;
}
