import { join } from 'node:path';
import test from 'ava';
import { kindling, root } from '../support/command.ts';

test('songs of about equal familiarity', async (t) => {
  const songs = join(root, '../shared/data/songs/songs.csv');
  t.deepEqual(await kindling(['run', 'bandjoin', songs, 'artist_familiarity', '0.001']), {
    status: 0,
    stdout: '406493\n',
    stderr: 'Left out 4 rows whose artist_familiarity is empty, NA or NULL.\n',
  });
});
