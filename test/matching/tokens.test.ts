import test from 'ava';
import { Context } from 'kindling';
import { plainWords, spellNumber, trigrams, words } from 'kindling/joins';
import setjoin from '../../jobs/setjoin.ts';
import { seeded } from '../simjoin/brute-force.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';

test('plain words lose case, accents and punctuation, in any script', (t) => {
  const cases = {
    'Café Zoë': 'cafe zoe',
    "Pine-Cone's x_y": 'pine cone s x y',
    'STRAẞE Œuvre Ørsted Łódź Þór ıİ': 'strasse oeuvre orsted lodz thor ii',
    'ＡＢＣ１ ﬁne ½ ㎏': 'abc1 fine 1 2 kg',
    'Ελλάς ЁЛКА': 'ελλας елка',
    'हिन्दी ガス 한글': 'हिन्दी ガス 한글',
    'Tea&notes &amp; Caf&eacute; &#65;': 'tea notes cafe a',
    '😀 — ?': '',
  };
  for (const [text, expected] of Object.entries(cases)) t.is(plainWords(text).join(' '), expected, text);
});

test('trigrams count characters, not UTF-16 units', (t) => {
  t.deepEqual(trigrams('a 𠀋门'), ['  a', ' a ', '  𠀋', ' 𠀋门', '𠀋门 ']);
});

test('an entity needs its semicolon', (t) => {
  t.deepEqual(words('Tea&notes R&amp;D'), ['tea', 'notes', 'r', 'd']);
});

test('a long record is read in pieces, and each term still counts once', async (t) => {
  const sc = new Context({ master: 'local[1]' });
  t.teardown(() => sc.stop());
  const text = (from, to) =>
    Array.from({ length: 3 * (to - from) }, (_, i) => `w${(from + (i % (to - from))) * 7919}`).join(' ');
  const texts = ['a', text(0, 4000), `${' '.repeat(5000)}${text(1000, 5000)} `, 'a'];
  for (const [tokens, cut] of Object.entries({ spaces: words, plain: plainWords, trigrams })) {
    const [a, b] = [texts[1], texts[2]].map((one) => new Set(cut(one)));
    const similarity = [...a].filter((term) => b.has(term)).length / new Set([...a, ...b]).size;
    const result = await resultOf(
      setjoin,
      sc,
      fileOf(texts.map((one, id) => `${id} ${one}\n`).join('')),
      0.1,
      '--tokens',
      tokens,
    );
    t.is(result, `(0,3)\t1.0\n(1,2)\t${spellNumber(similarity)}\n`, tokens);
  }
});

test('the kernels cut ASCII as the functions do', async (t) => {
  const sc = new Context({ master: 'local[1]' });
  sc.on(() => {});
  t.teardown(() => sc.stop());
  const dice = seeded(1);
  const character = () => (dice.random() < 0.3 ? String.fromCharCode(1 + dice.below(127)) : dice.pick([..."aB7zZ'- "]));
  const texts = Array.from({ length: 300 }, () => Array.from({ length: dice.below(70) }, character).join(''));
  const table = (ending) =>
    fileOf(
      `id,text\n${texts.map((text, id) => `${id},"${text.replaceAll('"', '""')}${ending}"\n`).join('')}`,
      'in.csv',
    );
  for (const [tokens, cut] of Object.entries({ words, plain: plainWords, trigrams })) {
    // A dash that is not ASCII sends a row past the kernels, and adds no term.
    const result = await resultOf(setjoin, sc, table(''), 1, '--with', table(' —'), '--tokens', tokens);
    const missed = texts.filter((text, id) => cut(text).length > 0 && !result.includes(`(${id},${id})\t1.0\n`));
    t.deepEqual(missed, [], tokens);
  }
});
