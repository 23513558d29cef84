// `kindling shell`.
import { once } from 'node:events';
import { join } from 'node:path';
import { start, type REPLServer } from 'node:repl';
import { inspect, types } from 'node:util';
import * as kindling from '@kindling/api';
import type { EngineValues } from '../command/commands.ts';
import { isForUser, withoutNoise } from '../command/describe-error.ts';
import { startEngine } from '../command/engine.ts';
import { INTERRUPTED } from '../command/exit.ts';
import { printable } from '../command/printable.ts';
import { canShowProgress, showProgress } from '../command/progress.ts';
import { privateFolder } from '../compile/cache-folder.ts';
import { IMPORT } from './declarations.ts';
import { importInShell } from './import.ts';
import { LineQueue } from './line-queue.ts';

const GREETING = `Kindling. The context is sc. Try: await sc.range(0, 100).map((n) => n * n).sum()
Ctrl-D leaves; .help lists the commands.`;

function show(value: unknown): string {
  if (isForUser(value)) return printable(value.message);
  if (types.isNativeError(value)) return printable(withoutNoise(value.stack ?? String(value)));
  if (value instanceof Promise) return 'A promise. For its value: await _';
  if (value instanceof kindling.RDD) return printable(value.toDebugString());
  if (value instanceof kindling.Context) return `A context that runs ${value.parallelism} tasks at a time`;
  return inspect(value, { colors: process.stdout.hasColors?.() });
}

async function keepHistory(repl: REPLServer): Promise<void> {
  const folder = privateFolder('XDG_STATE_HOME', '.local/state');
  if (folder) await new Promise((resolve) => repl.setupHistory(join(folder, 'shell-history'), resolve));
}

export async function shell(values: EngineValues): Promise<number> {
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const prompts = terminal ? { first: 'kindling> ', more: '      ... ' } : { first: '', more: '' };
  let actions = 0;
  let hideProgress: (() => void) | undefined;

  function newContext(): kindling.Context {
    const context = startEngine(values);
    context.on(({ type }) => (actions += Number(type === 'job-start') - Number(type === 'job-end')));
    hideProgress = terminal && canShowProgress() ? showProgress(context) : undefined;
    Object.assign(globalThis, { sc: context });
    return context;
  }

  Object.assign(globalThis, kindling, { [IMPORT]: importInShell });
  let sc = newContext();
  if (terminal) console.log(GREETING);
  const repl = start({
    prompt: prompts.first,
    terminal,
    writer: show,
    useGlobal: true,
    ignoreUndefined: true,
    breakEvalOnSigint: terminal,
  });
  new LineQueue(repl, prompts);

  // A thread in a loop can only be ended, and what the context has stored goes with it.
  repl.on('SIGINT', () => {
    if (actions === 0) return;
    hideProgress?.();
    void sc.stop();
    sc = newContext();
    console.error('Stopped. sc is a new context, so make your RDDs again; your other variables are kept.');
  });

  const ended = once(repl, 'exit');
  const signals = terminal ? ['SIGTERM', 'SIGHUP'] : ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const interrupted = new Promise<number>((end) => signals.forEach((name) => process.on(name, () => end(INTERRUPTED))));
  process.stdout.on('error', () => repl.close());
  if (terminal) await keepHistory(repl);

  const status = await Promise.race([ended.then(() => 0), interrupted]);
  await sc.stop();
  return status;
}
