import test from 'ava';
import { words } from 'kindling/joins';
import { start } from '../support/command.ts';

const cases: Record<string, string[]> = {
  '': [],
  "Don't STOP, wi-fi 24/7": ["don't", 'stop', 'wi-fi', '24', '7'],
  "'quoted' a--b -c- rock'n'roll d'-e snake_case": ['quoted', 'a', 'b', 'c', "rock'n'roll", 'd', 'e', 'snake', 'case'],
  'It’s it&#39;s it&rsquo;s': ["it's", "it's", "it's"],
  'B&amp;B, R&D &amp;amp;': ['b', 'b', 'r', 'd', 'amp'],
  'CAF&Eacute; cafe\u0301 cafe&#x301;': ['café', 'café', 'café'],
  'हिन्दी 東京😀𐐀': ['हिन्दी', '東京', '𐐨'],
};

for (const [text, expected] of Object.entries(cases)) {
  test(`the words of ${JSON.stringify(text)}`, (t) => t.deepEqual(words(text), expected));
}

test('the entity library is loaded only for a text that holds &', async (t) => {
  const script = `
    const { words } = require('kindling/joins');
    const isLoaded = () => Object.keys(require.cache).some((path) => path.includes('entities'));
    words('plain café');
    const before = isLoaded();
    words('B&amp;B');
    console.log(before, isLoaded());`;
  const { stdout } = await start(process.execPath, ['-e', script], { stdin: '' }).outcome;
  t.is(stdout, 'false true\n');
});
