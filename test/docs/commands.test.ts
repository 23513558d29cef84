import { outputOf, textOf } from '../explain/transcripts.ts';
import { needing } from '../support/needs.ts';

const COMMAND = /^\$ ((?:.*\\\n)*.*)\n/gm;

for (const page of ['README.md', 'docs/matching.md']) {
  needing('sh', 'symlinks')(`the commands of ${page} print what the page shows`, async (t) => {
    const blocks = [...textOf(page).matchAll(/```console\n([^]*?)```/g)];
    t.true(blocks.length > 0);
    for (const [, block] of blocks) {
      const commands = Array.from(block.matchAll(COMMAND), ([, command]) => command);
      t.is(await outputOf(commands.join(' && ')), block.replace(COMMAND, ''));
    }
  });
}
