// Kindling's own commands, declared in the same way as a job's arguments.
import {
  arg,
  isUsageError,
  optionsOf,
  parseCommandLine,
  type Signature,
  UsageError,
  usageOf,
  type Values,
} from '@kindling/api/command-line';

function parseSetting(word: string): [key: string, value: string] {
  const equals = word.indexOf('=');
  if (equals < 1) throw new Error(`expected KEY=VALUE, but got '${word}'`);
  return [word.slice(0, equals), word.slice(equals + 1)];
}

const engineOptions = {
  master: arg.text({
    name: 'URL',
    about: 'where the tasks run: local[2] (two threads, the default), inline, or Spark',
  }),
  partitions: arg.integer({ min: 1, about: 'how many parts the data is cut into' }),
  memory: arg.text({ name: 'SIZE', about: 'the budget of the whole process, such as 512m or 2g' }),
  retries: arg.integer({ min: 0, about: 'how often to run a task again after its code throws' }),
  profile: arg.input({ name: 'DIR', about: 'write a .cpuprofile file of each task there' }),
  conf: arg.custom(parseSetting, { name: 'KEY=VALUE', many: true, about: 'a setting for the back end' }),
};

const jobOptions = {
  ...engineOptions,
  report: arg.input({ name: 'FILE', about: 'write the run as one HTML page' }),
  kill: arg.integer({ min: 0, name: 'STAGE', about: 'end one worker in that stage, once, to show the retry' }),
  quiet: arg.flag({ short: 'q', about: 'show no progress' }),
};

const jobArgs = {
  job: arg.input({ about: 'a .ts, .js or .mjs file, or the name of a shipped job' }),
  argv: arg.rest({ name: 'ARGUMENT', about: "the job's own; see kindling run JOB --help" }),
};

export const commands = {
  run: { about: 'Run a job.', args: jobArgs, options: jobOptions },
  explain: {
    about: 'Run a job, and show its stages with real records.',
    args: jobArgs,
    options: {
      all: arg.flag({ about: "show every step, and not the job's lecture" }),
      step: arg.flag({ about: 'wait for Enter between the steps' }),
      follow: arg.text({ about: 'show only the records that hold this text, and what became of them' }),
      ...jobOptions,
    },
  },
  shell: { about: 'Try things out at a prompt, with a context in sc.', args: {}, options: engineOptions },
  new: {
    about: 'Write a job to start from.',
    args: { name: arg.input({ about: 'the file to write; .ts is added if it has no ending' }) },
    options: {},
  },
};

export type CommandName = keyof typeof commands;
type ValuesOf<Name extends CommandName> = Values<(typeof commands)[Name]['args'], (typeof commands)[Name]['options']>;
type Command = { [Name in CommandName]: { name: Name; values: ValuesOf<Name> } }[CommandName];
export type EngineValues = ValuesOf<'shell'>;
export type RunValues = ValuesOf<'run'>;

export function isCommand(name: string): name is CommandName {
  return Object.hasOwn(commands, name);
}

/** The first command that takes this flag before JOB. */
function commandWith(flag: string): CommandName | undefined {
  return (['run', 'explain'] as const).find((name) =>
    optionsOf(commands[name]).some(({ label, arg }) => flag === label || flag === `-${arg.settings.short}`),
  );
}

/** Advice for one of Kindling's own flags, found among the job's. */
export function whereFlagGoes(flag: string, job: string): string | undefined {
  const name = commandWith(flag);
  return name && `It is Kindling's own, and goes before the job: kindling ${name} ${flag} … ${job} …`;
}

export function parseCommand(name: CommandName, argv: string[]): Command | 'help' {
  const runsJob = name === 'run' || name === 'explain';
  const adviseOn = (flag: string): string | undefined => {
    const owner = commandWith(flag);
    if (owner) return `It belongs to kindling ${owner}.`;
    return runsJob ? "A job's own options go after JOB." : undefined;
  };
  try {
    const values = parseCommandLine(commands[name], argv, { flagsFirst: runsJob, adviseOn });
    return values === 'help' ? 'help' : ({ name, values } as Command);
  } catch (error) {
    throw withUsage(error, `kindling ${name}`, commands[name]);
  }
}

/** Adds the usage line to an error of usage. Any other error is returned as it is. */
export function withUsage(error: unknown, invocation: string, signature: Signature): unknown {
  if (!isUsageError(error)) return error;
  const usage = `${invocation} ${usageOf(signature)}`.trim();
  return new UsageError(`${error.message}\nUsage: ${usage}\nMore:  ${invocation} --help`);
}
