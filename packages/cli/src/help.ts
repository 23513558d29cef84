// Commander lays out the help. It is slow to load, so it is a bundle of its own and parses nothing.
import { Argument, Command, Option } from 'commander';
import { argumentsOf, optionsOf, type Parameter, type Signature, usageOf } from '@kindling/api/command-line';
import { commands, type CommandName } from './command/commands.ts';
import { shippedJobs } from './command/find-job.ts';

function describe({ arg, required, label }: Parameter): string {
  const { about, many, default: fallback } = arg.settings;
  const isOption = label.startsWith('--');
  const notes = [
    arg.takes,
    isOption && required && 'required',
    isOption && many && 'may be repeated',
    fallback !== undefined && arg.kind !== 'flag' && `default: ${JSON.stringify(fallback)}`,
  ].filter(Boolean);
  const remark = notes.join('; ');
  return about && remark ? `${about} (${remark})` : (about ?? remark);
}

function asCommand(invocation: string, signature: Signature): Command {
  const command = new Command(invocation).usage(usageOf(signature)).description(signature.about ?? '');
  for (const one of argumentsOf(signature)) command.addArgument(new Argument(one.label, describe(one)));
  const options = optionsOf(signature).map((one) => {
    const { short, name = one.arg.placeholder } = one.arg.settings;
    const option = new Option(one.label, describe(one));
    return Object.assign(option, { flags: `${short ? `-${short}, ` : ''}${one.label} ${name}`.trim() });
  });
  const helpFlags = optionsOf(signature).some(({ arg }) => arg.settings.short === 'h') ? '--help' : '-h, --help';
  return command.configureHelp({ visibleOptions: () => [...options, new Option(helpFlags, 'show this help')] });
}

export function helpFor(invocation: string, signature: Signature): string {
  return asCommand(invocation, signature).helpInformation();
}

function listOfJobs(): string {
  return `\nShipped jobs:\n${shippedJobs().reduce((text, name) => `${text}  ${name}\n`, '')}`;
}

export function commandHelp(name: CommandName): string {
  return helpFor(`kindling ${name}`, commands[name]) + ('job' in commands[name].args ? listOfJobs() : '');
}

export function overview(): string {
  const program = new Command('kindling')
    .usage('COMMAND …')
    .description("Spark's dataflow model in miniature.")
    .option('-v, --version', 'show the version')
    .helpOption('-h, --help', 'show this help; after a command or a job, show its help')
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage()}` });
  for (const [name, signature] of Object.entries(commands)) program.addCommand(asCommand(name, signature));
  return program.helpInformation() + listOfJobs();
}
