// esbuild renames a class that mentions itself (`_Vec`) or that has a namesake in another module (`Vec2`). Its option
// keepNames would undo that, but also slows every function that declares another. So only classes get their names back.
import { SourceMap, type SourceMapPayload } from 'node:module';

/** A line that opens a class's body. The class is named by the first group, or else by the second. */
const CLASS_HEAD = /(?:\bclass (?!extends\b)([\w$]+)|([\w$]+) = class)(?: extends [\w$.]+)? \{$/d;

/** It adds only at the ends of lines, so the source map stays true. */
export function withClassNames(code: string, payload: SourceMapPayload): string {
  const map = new SourceMap(payload);
  const nameWrittenAt = (line: number, column: number): string | undefined => {
    const entry = map.findEntry(line, column);
    if (!('originalSource' in entry) || entry.generatedLine !== line || entry.generatedColumn !== column) return;
    const source = payload.sourcesContent[payload.sources.indexOf(entry.originalSource)];
    return /^[\w$]+/.exec(source?.split(/\r\n|[\n\r]/)[entry.originalLine]?.slice(entry.originalColumn))?.[0];
  };
  const lines = code.split('\n').map((text, line) => {
    const head = text.includes('class') ? CLASS_HEAD.exec(text) : null;
    if (!head) return text;
    const [column, end] = head.indices![1] ?? head.indices![2]!;
    const [given, written] = [text.slice(column, end), nameWrittenAt(line, column)];
    if (!written || given === written || !given.includes(written)) return text;
    return `${text} static { if (this.name === "${given}") Object.defineProperty(this, "name", { value: "${written}" }); }`;
  });
  return lines.join('\n');
}
