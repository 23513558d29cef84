// Prints the folders of the newest Node and npm, to put on the PATH.
import { delimiter, join } from 'node:path';
import { fromCondaForge, npmOfVersion } from './programs.ts';

console.log([npmOfVersion(12), join(fromCondaForge('nodejs=26'), 'bin')].join(delimiter));
