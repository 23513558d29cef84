import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { SourceLine } from '@kindling/core';
import type { Place, Run } from './run.ts';

const LINES_AROUND = 4;
const LONGEST_LINE = 200;

interface SourceFile {
  name: string;
  lines: string[];
  used: Set<number>;
}

/** The user's source files, as far as the views quote them. */
export class Sources {
  private readonly files = new Map<string, SourceFile>();

  placeOf(site: SourceLine | undefined): Place | undefined {
    if (!site) return undefined;
    const { name, lines, used } = this.files.get(site.file) ?? this.load(site.file);
    used.add(site.line);
    return { file: name, line: site.line, code: lines[site.line - 1]?.trim() ?? '' };
  }

  /** Only the lines near an operator, since a report gets passed around and the rest is not its business. */
  get excerpts(): Run['sources'] {
    return Object.fromEntries(
      [...this.files.values()].map(({ name, lines, used }) => {
        const isNear = (line: number): boolean => [...used].some((at) => Math.abs(at - line) <= LINES_AROUND);
        return [name, lines.map((code, index): [number, string] => [index + 1, code]).filter(([line]) => isNear(line))];
      }),
    );
  }

  private load(path: string): SourceFile {
    const isTaken = [...this.files.values()].some(({ name }) => name === basename(path));
    const file = { name: isTaken ? path : basename(path), lines: linesOf(path), used: new Set<number>() };
    this.files.set(path, file);
    return file;
  }
}

function linesOf(path: string): string[] {
  try {
    return readFileSync(path, 'utf8')
      .trimEnd()
      .split(/\r\n?|\n/)
      .map((line) => line.slice(0, LONGEST_LINE));
  } catch {
    return []; // A source map may name a file that is not here.
  }
}
