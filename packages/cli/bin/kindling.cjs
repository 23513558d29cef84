#!/usr/bin/env node
// The command as npm links it. npm 12 installs a clone without building it. If the command were a built file, it would
// then be missing, and `npx kindling` would fetch the other package of that name.
/* eslint-disable @typescript-eslint/no-require-imports -- CommonJS starts faster */
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const main = join(__dirname, '../../../dist/cli-main.cjs');
const prepare = join(__dirname, '../../build/prepare.cjs');

if (!existsSync(main)) {
  if (!existsSync(prepare)) {
    console.error(
      'Kindling was installed without being built, as --ignore-scripts does to a git URL. Clone it, run `npm install` and ' +
        '`npm pack` in the clone, and install the tarball that this makes.',
    );
    process.exit(1);
  }
  console.error('Building Kindling, which is needed only once.');
  require(prepare);
}
require(main);
