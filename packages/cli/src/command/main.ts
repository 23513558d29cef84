// The `kindling` command. Start-up time counts, so each branch loads only what it needs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '@kindling/api/command-line';
import { commands, isCommand, parseCommand } from './commands.ts';
import { exitWith, reportFailure } from './exit.ts';
import { packageFolder } from './find-job.ts';
import { run } from './run.ts';

async function main([name, ...argv]: string[]): Promise<number> {
  if (name === '--version' || name === '-v') {
    console.log(JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8')).version);
    return 0;
  }
  if (name === 'help' && isCommand(argv[0])) return main([argv[0], '--help']);
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    const { overview } = await import('@kindling/cli/help');
    (name ? process.stdout : process.stderr).write(overview());
    return name ? 0 : 2;
  }
  if (!isCommand(name)) {
    const known = Object.keys(commands).join(', ');
    throw new UsageError(`Unknown command '${name}'. The commands are ${known}. To run a job: kindling run JOB …`);
  }

  const command = parseCommand(name, argv);
  if (command === 'help') {
    const { commandHelp } = await import('@kindling/cli/help');
    process.stdout.write(commandHelp(name));
    return 0;
  }
  switch (command.name) {
    case 'run':
      return run(command.values, { report: command.values.report });
    case 'explain':
      return run(command.values, { ...command.values, explain: true });
    case 'shell':
      return (await import('@kindling/cli/shell')).shell(command.values);
    case 'new':
      return (await import('./new-job.ts')).newJob(command.values.name);
  }
}

main(process.argv.slice(2)).catch(reportFailure).then(exitWith);
