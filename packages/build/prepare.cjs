// Builds a clone. After `npm install /path/to/clone`, the clone has no node_modules yet, so this may need nothing but Node.
/* eslint-disable @typescript-eslint/no-require-imports -- the command loads this, and CommonJS starts faster */
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '../..');

function npm(line) {
  // The shell finds npm.cmd on Windows. Standard input and output are left to a job that may follow.
  const { status } = spawnSync(`npm ${line} --prefix . --global=false`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(join(root, 'node_modules/turbo'))) npm('ci --include=dev --ignore-scripts --no-audit --no-fund');
npm('run build');
