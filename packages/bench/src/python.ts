import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { madeOnce } from './inputs.ts';
import { Unavailable } from './places.ts';

/** The start of a command that runs Python with these packages, which are installed when first needed. */
export function pythonWith(...packages: string[]): string[] {
  try {
    const folder = madeOnce(`python-${packages.join('-')}`, (path) => {
      execFileSync('python3', ['-m', 'venv', path]);
      execFileSync(join(path, 'bin/python'), ['-m', 'pip', 'install', '--quiet', ...packages]);
    });
    return [join(folder, 'bin/python'), '-B'];
  } catch (error) {
    throw new Unavailable(`${packages.join(', ')} could not be set up: ${(error as Error).message.split('\n')[0]}`);
  }
}
