// Reads a command line by a signature. The usual parsers take `-93.6,33.0` for a flag, and are slow to load.
import { argumentsOf, optionsOf, type Args, type Parameter, type Signature, type Values } from './signature.ts';
import { UsageError } from './usage-error.ts';

export interface ParseSettings {
  /** Flags end at the first argument, as Kindling's own do at JOB. */
  flagsFirst?: boolean;
  /** Advice on a flag that the signature lacks. */
  adviseOn?(flag: string): string | undefined;
}

/** `-`, `-3`, `-.5` and `-93.6,33.0` are not flags. */
function isFlag(word: string): boolean {
  return /^--?[a-z]/i.test(word);
}

/** Cuts `--limit=5` or `-l5` into the flag and what is attached to it. */
function splitFlag(word: string): [flag: string, attached: string | undefined] {
  const [, flag, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? /^(-.)(?:=?(.+))?$/s.exec(word)!;
  return [flag, attached];
}

function findOption(options: Parameter[], flag: string): Parameter | undefined {
  return options.find(({ label, arg }) => flag === label || flag === `-${arg.settings.short}`);
}

/** Gives each option its words, and returns the other words; or 'help', when that is asked for. */
function takeOptions(
  options: Parameter[],
  argv: readonly string[],
  given: Map<Parameter, string[]>,
  { flagsFirst, adviseOn }: ParseSettings,
): string[] | 'help' {
  const words: string[] = [];
  const queue = [...argv];
  for (let word = queue.shift(); word !== undefined && word !== '--'; word = queue.shift()) {
    if (!isFlag(word)) {
      words.push(word);
      if (flagsFirst) break;
      continue;
    }
    const [flag, attached] = splitFlag(word);
    const option = findOption(options, flag);
    if (!option) {
      if (word === '--help' || word === '-h') return 'help';
      const known = options.length > 0 ? `The options are ${options.map(({ label }) => label).join(', ')}.` : '';
      throw new UsageError(`Unknown option ${word}. ${adviseOn?.(flag) ?? known}`.trim());
    }
    if (option.arg.kind === 'flag') {
      if (attached !== undefined && word.startsWith('--')) throw new UsageError(`${flag} takes no value.`);
      if (attached !== undefined) queue.unshift(`-${attached}`); // -ab is -a -b
      given.set(option, []);
      continue;
    }
    if (attached === undefined && (queue.length === 0 || isFlag(queue[0]))) {
      const hint = queue.length > 0 ? ` If ${queue[0]} is the value, write ${option.label}=${queue[0]}.` : '';
      throw new UsageError(`${flag} needs a value.${hint}`);
    }
    if (given.has(option) && !option.arg.settings.many) throw new UsageError(`${option.label} is given twice.`);
    given.set(option, [...(given.get(option) ?? []), attached ?? queue.shift()!]);
  }
  return [...words, ...queue];
}

function valueOf({ arg, label, required }: Parameter, words: string[] | undefined): unknown {
  const { many, default: fallback } = arg.settings;
  if (!words && required) throw new UsageError(`${label} is missing.`);
  if (!words) return many ? (fallback === undefined ? [] : [fallback]) : fallback;
  if (arg.kind === 'flag') return !fallback;
  try {
    return many ? words.map((word) => arg.parse(word)) : arg.parse(words[0]);
  } catch (cause) {
    throw new UsageError(`${label}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** The values that `argv` gives, or 'help' when it asks for that. */
export function parseCommandLine<A extends Args, O extends Args>(
  signature: Signature<A, O>,
  argv: readonly string[],
  settings: ParseSettings = {},
): Values<A, O> | 'help' {
  const positional = argumentsOf(signature);
  const options = optionsOf(signature);
  const given = new Map<Parameter, string[]>();
  const words = takeOptions(options, argv, given, settings);
  if (words === 'help') return words;

  for (const parameter of positional) {
    if (words.length > 0) given.set(parameter, words.splice(0, parameter.arg.settings.many ? words.length : 1));
  }
  if (words.length > 0) throw new UsageError(`Too many arguments: '${words.join("' '")}' is left over.`);

  const entries = [...positional, ...options].map((one) => [one.key, valueOf(one, given.get(one))]);
  return Object.fromEntries(entries);
}
