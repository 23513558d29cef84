// One seeded trial of the commands, or of the operator, against the model. Any flag may meet any other.
import { join } from 'node:path';
import { formatRow } from 'kindling';
import { plainWords, similarityJoin, spellNumber, splitTerms, trigrams, words } from 'kindling/joins';
import setjoin from '../../jobs/setjoin.ts';
import simjoin from '../../jobs/simjoin.ts';
import { itemsOf, seeded } from '../simjoin/brute-force.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { readOutput, tempFolder } from '../support/command.ts';
import { leastOfGroups, matches, MEASURES, type Query, thresholdFor } from './model.ts';

const TOKENS = {
  spaces: splitTerms,
  commas: (text) => text.split(',').flatMap((term) => term.trim() || []),
  words,
  plain: plainWords,
  trigrams,
};
const ODD_WORDS = ['Zoë', 'ZOE', 'Straße', "o'clock", 'a--b', 'R&D', '&eacute;t&eacute;', '东门大街', 'Ελλάς', '😀', 'x_y', '"q"']; // prettier-ignore
const ODD_TERMS = ['', ' ', 'a b', 'a␣b', '␛;', '#', '\n', '\0', '\ud800', '\udc00', '\ufffd', '\u00e9', 'e\u0301', '\u2003']; // prettier-ignore

function draw(seed: number, most: number) {
  const dice = seeded(seed);
  const width = dice.pick([2, 10, 60]);
  const side = () =>
    itemsOf(dice, {
      count: most / 8 + dice.below(most),
      vocabulary: dice.pick([5, 60, 5000]),
      longest: dice.pick([3, 10, 40]),
      shuffled: dice.random() < 0.5,
      place: () => [dice.below(width) / 10, dice.below(width) / 10],
    });
  const sides = dice.random() < 0.4 ? [side(), side()] : [side()];
  const query: Query = {
    measure: MEASURES[seed % MEASURES.length],
    s: 0,
    d: dice.pick([undefined, undefined, 0.1, 0.5, 1e9]),
    best: dice.pick([undefined, undefined, 1, 3]),
  };
  return { dice, sides, query };
}

function fileFor(items, asTable: boolean, hasPlaces: boolean): string {
  if (asTable) {
    const rows = items.map(({ id, x, y, text }) => `${id},"${text.replaceAll('"', '""')}",${y},${x}\n`);
    return fileOf(`id,name,y,x\n${rows.join('')}`, 'in.csv');
  }
  return fileOf(items.map(({ id, x, y, text }) => `${id}${hasPlaces ? `#(${x},${y})#` : ' '}${text}\n`).join(''));
}

export async function tryCommand(t, sc, seed: number, most = 160): Promise<number> {
  const { dice, sides, query } = draw(seed, most);
  const tokens = dice.pick(Object.keys(TOKENS));
  const spelled = (term) =>
    dice.random() < 0.03 ? dice.pick(ODD_WORDS) : term.replace('t', dice.pick(['t', 't', 'T']));
  const typed = sides.map((items) =>
    items.map((item) => {
      const text = item.terms
        .map((term) => spelled(term) + dice.pick([', ', ', ', ',', ' ', '  ']))
        .join('')
        .trim();
      return { ...item, text, terms: TOKENS[tokens](text) };
    }),
  );
  const [left, right] = typed.map((items) => items.toSorted((a, b) => a.id - b.id));
  query.s = thresholdFor(dice, left, right, query);
  const { measure, s, d, best } = query;
  const hasPlaces = d !== undefined;
  const asTable = dice.random() < 0.5;
  const shows = asTable && dice.random() < 0.4;
  const [input, other] = typed.map((items) => fileFor(items, asTable, hasPlaces));
  const [groups, unmatched] = ['groups', 'unmatched'].map((name) => join(tempFolder(), name));
  const flags = [
    ['--tokens', tokens, '--measure', measure, '--unmatched', unmatched],
    best ? ['--best', best] : [],
    other ? ['--with', other] : ['--groups', groups],
    shows ? ['--format', 'csv', '--show', 'name'] : [],
    asTable ? [] : ['--input-format', 'lines'],
  ].flat();
  const result = await resultOf(hasPlaces ? simjoin : setjoin, sc, input, ...(hasPlaces ? [d, s] : [s]), ...flags);

  const expected = matches(left, right, query);
  const lines = expected.map(({ a, b, distance, similarity }) => {
    const numbers = (hasPlaces ? [distance, similarity] : [similarity]).map(spellNumber);
    if (shows) return `${a.id},${b.id},${numbers},${formatRow([a.text, b.text])}\n`;
    return `(${a.id},${b.id})${hasPlaces ? ':' : '\t'}${numbers.join(', ')}\n`;
  });
  const header = shows ? `id1,id2,${hasPlaces ? 'distance,' : ''}similarity,name1,name2\n` : '';
  const about = `seed ${seed}: d ${d}, s ${s} ${flags.join(' ')}`;
  t.is(result, header + lines.join(''), about);

  const matched = new Set(expected.flatMap(({ a, b }) => (right ? [a] : [a, b])));
  t.is(readOutput(unmatched), left.map((item) => (matched.has(item) ? '' : `${item.id}\n`)).join(''), about);
  if (!right) {
    const least = Array.from(leastOfGroups(left, expected), (link) => `${link.join('\t')}\n`);
    t.is(readOutput(groups), least.join(''), about);
  }
  return expected.length;
}

export async function tryOperator(t, sc, seed: number, most = 160): Promise<number> {
  const { dice, sides, query } = draw(seed, most);
  const odd = (term) => ODD_TERMS[Number(term.slice(1))] ?? term;
  // Records may repeat, and have no id that the join could use.
  const [left, right] = sides.map((items) =>
    [...items, ...items.slice(0, 3)].map((item) => ({ ...item, id: item.id % 7, terms: item.terms.map(odd) })),
  );
  query.s = thresholdFor(dice, left, right, query);
  const pairs = await similarityJoin(sc.parallelize(left, dice.pick([1, 3, 12])), {
    terms: (item) => item.terms,
    similarity: query.s,
    measure: query.measure,
    best: query.best,
    ...(query.d === undefined ? {} : { place: ({ x, y }) => [x, y], distance: query.d }),
    with: right && { records: sc.parallelize(right, dice.pick([1, 2])) },
  });
  const expected = matches(left, right, query);
  const lineOf = ({ a, b, similarity, distance }) => JSON.stringify([a, b, similarity, distance]);
  const output = join(tempFolder(), 'out');
  await pairs.map(lineOf).saveAsTextFile(output);
  t.is(
    readOutput(output),
    expected.map((pair) => `${lineOf(pair)}\n`).join(''),
    `seed ${seed}: ${JSON.stringify(query)}`,
  );
  return expected.length;
}
