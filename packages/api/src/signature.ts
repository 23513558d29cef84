// What a command takes, and the names by which its user knows each part.
import type { Arg } from './arg.ts';

export type Args = Record<string, Arg>;

/** The arguments, in order, and the options of a job or of one of Kindling's own commands. */
export interface Signature<A extends Args = Args, O extends Args = Args> {
  /** What it does, for `--help`. */
  about?: string;
  /** The words that it takes, in order. */
  args?: A;
  /** Its flags. The key `skipBadLines` is typed as `--skip-bad-lines`. */
  options?: O;
}

/** The type of a declared value. `Present` is what the settings of one that cannot be `undefined` look like. */
type ValueOf<Declared, Present> =
  Declared extends Arg<infer T, infer Settings>
    ? Settings extends { many: true }
      ? T[]
      : Settings extends { default: NonNullable<unknown> | null } | Present
        ? T
        : T | undefined
    : never;

/** What `run` is given: a value under the key of each argument and option. */
export type Values<A, O> = {
  [Key in keyof A | keyof O]: Key extends keyof A
    ? ValueOf<A[Key], object & { optional?: false }>
    : ValueOf<O[Key & keyof O], { optional: false }>;
};

/** An argument or an option, as the parser and the help both see it. */
export interface Parameter {
  key: string;
  arg: Arg;
  /** `INPUT` for an argument, `--skip-bad-lines` for an option. */
  label: string;
  required: boolean;
}

function kebabCase(key: string): string {
  return key.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase();
}

export function argumentsOf({ args = {} }: Signature): Parameter[] {
  return Object.entries(args).map(([key, arg]) => ({
    key,
    arg,
    // A one-letter name comes from a formula, where its case matters.
    label: arg.settings.name ?? (key.length === 1 ? key : kebabCase(key).toUpperCase()),
    required: !arg.settings.optional && arg.settings.default === undefined,
  }));
}

export function optionsOf({ options = {} }: Signature): Parameter[] {
  return Object.entries(options).map(([key, arg]) => ({
    key,
    arg,
    label: `--${arg.kind === 'flag' && arg.settings.default ? 'no-' : ''}${kebabCase(key)}`,
    required: arg.settings.optional === false && arg.settings.default === undefined,
  }));
}

/** Such as `[options] INPUT OUTPUT [WORD...]`. */
export function usageOf(signature: Signature): string {
  const words = argumentsOf(signature).map(({ label, arg, required }) => {
    const word = arg.settings.many ? `${label}...` : label;
    return required ? word : `[${word}]`;
  });
  return [...(optionsOf(signature).length > 0 ? ['[options]'] : []), ...words].join(' ');
}

/** Why no command line could be read by this signature, if that is so. */
export function flawIn(signature: Signature): string | undefined {
  const positional = argumentsOf(signature);
  const options = optionsOf(signature);
  for (const [index, { key, arg, required }] of positional.entries()) {
    const previous = positional[index - 1];
    if (arg.kind === 'flag') return `the flag '${key}' belongs in options, not in args`;
    if (previous?.arg.settings.many) return `'${previous.key}' takes all the words that remain, so it must come last`;
    if (previous?.required === false && required) return `the optional '${previous.key}' must come after '${key}'`;
    if (options.some((option) => option.key === key)) return `'${key}' is both an argument and an option`;
  }
  const shorts = options.flatMap(({ arg }) => arg.settings.short ?? []);
  const odd = shorts.find((letter, index) => !/^[a-z]$/i.test(letter) || shorts.indexOf(letter) < index);
  return odd === undefined ? undefined : `short: '${odd}' must be one letter, which no other option has`;
}
