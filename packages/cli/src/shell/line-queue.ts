// Node's REPL runs each line as it comes: it does not wait for an `await` on the line before, and takes `.map(` for
// one of its commands. This queue stands between it and its input, and gives it one whole statement at a time.
import type { REPLServer } from 'node:repl';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../command/printable.ts';
import { forRepl } from './declarations.ts';
import { isContinuedBy, readStatement } from './statements.ts';

/** Lines that come closer together than this were pasted. */
const PASTE_GAP_MS = 20;

export class LineQueue {
  private waiting: string[] = [];
  private statement: string[] = [];
  private working: Promise<void> | undefined;
  private onPrompt: (() => void) | undefined;
  private isClosing = false;
  private readonly toRepl: (line: string) => void;
  private readonly displayPrompt: (preserveCursor?: boolean) => void;

  constructor(
    private readonly repl: REPLServer,
    private readonly prompts: { first: string; more: string },
  ) {
    this.toRepl = repl.listeners('line')[0].bind(repl);
    this.displayPrompt = repl.displayPrompt.bind(repl);
    // The REPL asks for a prompt when it has finished with a statement, whether that gave a value or an error.
    repl.displayPrompt = (preserveCursor) => (this.onPrompt ? this.onPrompt() : this.prompt(preserveCursor));
    repl.removeAllListeners('line').on('line', (line) => this.add(line));
    repl.prependListener('SIGINT', () => this.clear());
    // A REPL that has closed no longer says when a statement has finished, so it stays open until the last has.
    const close = repl.close.bind(repl);
    repl.close = () => {
      if (!this.isClosing) void this.finish().then(close);
      this.isClosing = true;
    };
  }

  /** Waits for all that has been entered. */
  private async finish(): Promise<void> {
    await this.working;
    if (this.statement.length > 0) console.error('SyntaxError: the input ends in the middle of a statement');
  }

  private clear(): void {
    this.waiting = [];
    this.statement = [];
  }

  private prompt(preserveCursor?: boolean): void {
    if (this.isClosing || this.working) return;
    this.repl.setPrompt(this.statement.length > 0 ? this.prompts.more : this.prompts.first);
    this.displayPrompt(preserveCursor);
  }

  private add(line: string): void {
    if (this.repl.editorMode) return this.toRepl(line);
    this.waiting.push(line);
    this.working ??= this.work();
  }

  private readonly isCommand = (line: string): boolean =>
    Object.hasOwn(this.repl.commands, /^\s*\.(\w+)(\s|$)/.exec(line)?.[1] ?? '');

  private async work(): Promise<void> {
    while (this.waiting.length > 0) {
      const line = this.waiting.shift()!;
      if (this.isCommand(line)) {
        this.statement = [];
        if (line.trim() === '.exit') this.clear();
        this.toRepl(line);
        continue;
      }
      // Typed by hand after a finished statement, `.count()` goes on from its value.
      const goesOnFromValue = this.statement.length === 0 && /^\s*\.[a-z]\w*\(/i.test(line);
      this.statement.push(goesOnFromValue ? `_${line.trim()}` : line);
      if (this.waiting.length <= 1) await sleep(PASTE_GAP_MS);
      if (!isContinuedBy(this.waiting, this.isCommand)) await this.runIfWhole();
    }
    this.working = undefined;
    this.prompt(true);
  }

  private async runIfWhole(): Promise<void> {
    const reading = await readStatement(this.statement.join('\n'));
    if (reading === 'unfinished') return;
    this.statement = [];
    if ('mistake' in reading) return console.error(`SyntaxError: ${printable(reading.mistake)}`);
    await new Promise<void>((resolve) => {
      this.onPrompt = resolve;
      this.toRepl(forRepl(reading.code));
    });
    this.onPrompt = undefined;
  }
}
