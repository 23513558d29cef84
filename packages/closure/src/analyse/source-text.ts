import type { Node } from 'estree';
import type { Position } from './analysis.ts';

/** A function's source, with edits that leave all the rest at its line and column, so that stack traces stay true. */
export class SourceText {
  edited: string;
  private readonly overwritten: [start: number, end: number][] = [];

  /** `shift` is where the source starts in the text that was parsed. */
  constructor(
    readonly original: string,
    private readonly shift: number,
  ) {
    this.edited = original;
  }

  start(node: Node): number {
    return node.range![0] - this.shift;
  }

  end(node: Node): number {
    return node.range![1] - this.shift;
  }

  position(offset: number): Position {
    const lines = this.original.slice(0, offset).split(/\r\n|[\n\r\u2028\u2029]/);
    return { line: lines.length - 1, column: lines.at(-1)!.length };
  }

  overwrite(start: number, end: number, replacement = ''): void {
    const blanks = this.original.slice(start + replacement.length, end).replace(/./g, ' ');
    this.edited = this.edited.slice(0, start) + replacement + blanks + this.edited.slice(end);
    this.overwritten.push([start, end]);
  }

  replace(node: Node, replacement = ''): void {
    this.overwrite(this.start(node), this.end(node), replacement);
  }

  isGone(node: Node): boolean {
    return this.overwritten.some(([start, end]) => start <= this.start(node) && this.end(node) <= end);
  }

  appendToClass(members: string): void {
    this.edited = `${this.edited.slice(0, -1)};${members}}`;
  }
}
