import { outputOf, textOf } from '../explain/transcripts.ts';
import { needing } from '../support/needs.ts';

const COMMAND = /^\$ ((?:.*\\\n)*.*)\n/gm;

needing('sh', 'symlinks')('the commands of docs/matching.md print what the page shows', async (t) => {
  const blocks = [...textOf('docs/matching.md').matchAll(/```console\n([^]*?)```/g)];
  t.true(blocks.length > 0);
  for (const [, block] of blocks) {
    const commands = Array.from(block.matchAll(COMMAND), ([, command]) => command);
    t.is(await outputOf(commands.join(' && ')), block.replace(COMMAND, ''));
  }
});
