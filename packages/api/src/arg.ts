import { parseChoice, parseInteger, parseNumber, parsePath, type Bounds } from './arg-values.ts';

/** What can be said of any argument or option. */
export interface ArgSettings<T> {
  /** Its line in `--help`. */
  about?: string;
  /** Its value when it is left out. */
  default?: T;
  /** Whether it may be left out, and is then `undefined`. By default an option may, and an argument may not. */
  optional?: boolean;
  /** Gives an array. An option may then be repeated, and the last argument takes all the words that remain. */
  many?: boolean;
  /** An option's one-letter form: `'l'` for `-l`. */
  short?: string;
  /** What stands for the value in `--help` and in messages, such as `'FILE'`. */
  name?: string;
}

export interface OutputSettings extends ArgSettings<string> {
  /** `false` leaves the path unchecked, as for one that is only the start of the real outputs' names. */
  check?: boolean;
}

type AnySettings = ArgSettings<unknown> & Bounds & Pick<OutputSettings, 'check'>;

/** One argument or option of a job, whose words are read as `T`. */
export interface Arg<T = unknown, Settings = AnySettings> {
  readonly kind: 'value' | 'flag' | 'input' | 'output';
  readonly settings: Settings;
  /** What stands for an option's value in `--help`, unless `name` is set. */
  readonly placeholder: string;
  /** The values that it takes, in words, for `--help`. */
  readonly takes?: string;
  parse(word: string): T;
}

/** Makes a misspelt setting a type error, which it is not for a type parameter on its own. */
type Only<Given, Known> = Given & { [Key in Exclude<keyof Given, keyof Known>]: never };
type Make<T, Known> = <const S extends Partial<Known> = Record<never, never>>(
  settings?: Only<S, Known>,
) => Arg<T, NoInfer<S>>;
type Plain = Pick<ArgSettings<never>, 'about' | 'name'>;

function define<T, S>(settings: S | undefined, parts: Omit<Arg<T>, 'settings' | 'kind'> & Partial<Arg<T>>): Arg<T, S> {
  return { kind: 'value', ...parts, settings: settings ?? ({} as S) };
}

/** The kinds of argument and option that a job can declare. */
export interface ArgKinds {
  /** A path to read: a file, a folder, a glob, or `-` for standard input. */
  input: Make<string, ArgSettings<string>>;
  /** A folder to write. It is refused before the work starts if it cannot be written, or holds an input or other files. */
  output: Make<string, OutputSettings>;
  /** A finite decimal number. `min` and `max` are themselves allowed. */
  number: Make<number, ArgSettings<number> & Bounds>;
  /** A whole number. `min` and `max` are themselves allowed. */
  integer: Make<number, ArgSettings<number> & Bounds>;
  /** Any word, as it was typed. */
  text: Make<string, ArgSettings<string>>;
  /** One of a few words. */
  choice<const Word extends string, const S extends ArgSettings<NoInfer<Word>> = Record<never, never>>(
    words: readonly Word[],
    settings?: Only<S, ArgSettings<Word>>,
  ): Arg<Word, NoInfer<S>>;
  /** An option with no value: `true` when it is given. One whose default is `true` is turned off by `--no-NAME`. */
  flag(settings?: Pick<ArgSettings<boolean>, 'about' | 'short' | 'default'>): Arg<boolean, { default: boolean }>;
  /** The last argument: all the words that remain, or none. */
  rest(settings?: Plain): Arg<string, { many: true }>;
  /** Whatever `parse` makes of the word. The message of an error that it throws is shown as wrong usage. */
  custom<T, const S extends ArgSettings<NoInfer<T>> = Record<never, never>>(
    parse: (word: string) => T,
    settings?: Only<S, ArgSettings<T>>,
  ): Arg<T, NoInfer<S>>;
}

/**
 * Declares the `args` and `options` of a {@link job}.
 *
 * @example
 * ```ts
 * const args = { input: arg.input(), s: arg.number({ min: 0, max: 1, about: 'the least similarity' }) };
 * const options = { limit: arg.integer({ min: 1, default: 10, short: 'l' }), ignoreCase: arg.flag() };
 * ```
 */
export const arg: ArgKinds = {
  input: (settings) => define(settings, { kind: 'input', placeholder: 'PATH', parse: parsePath }),
  output: (settings) => define(settings, { kind: 'output', placeholder: 'FOLDER', parse: parsePath }),
  number: (settings) => define(settings, { placeholder: 'NUMBER', ...parseNumber(settings ?? {}) }),
  integer: (settings) => define(settings, { placeholder: 'N', ...parseInteger(settings ?? {}) }),
  text: (settings) => define(settings, { placeholder: 'TEXT', parse: String }),
  choice: (words, settings) => define(settings, { placeholder: 'WORD', ...parseChoice(words) }),
  flag: (settings) => define({ default: false, ...settings }, { kind: 'flag', placeholder: '', parse: Boolean }),
  rest: (settings) => define({ ...settings, many: true, optional: true }, { placeholder: 'TEXT', parse: String }),
  custom: (parse, settings) => define(settings, { placeholder: 'VALUE', parse }),
};
