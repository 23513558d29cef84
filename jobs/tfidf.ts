// TF-IDF: the words that are frequent in one document and rare in the others. A document is a listing's description,
// or all those of a neighbourhood. They are never joined into one text: each word is just keyed by its document.
import { join } from 'node:path';
import { arg, formatRow, InputError, job, UsageError, writeFileWhole } from 'kindling';
import { words } from 'kindling/joins';
import { descriptionsById, descriptionsByNeighbourhood, foldName } from './listings/descriptions.ts';
import { unknownName } from './listings/messages.ts';

const WORDS_TO_WRITE = 100;
const HTML_TAG = /<(?:\/?[a-z]|!)[^<>]*>/gi;

/** To nine places, less the zeros at the end. */
function spellWeight(weight: number): string {
  return weight.toFixed(9).replace(/0{1,8}$/, '');
}

export default job({
  about: "Find the 100 words that best mark out a listing's or a neighbourhood's descriptions, by TF-IDF.",
  args: { data: arg.text({ default: '.', about: "the folder that holds Inside Airbnb's listings.csv" }) },
  options: {
    listing: arg.text({ short: 'l', name: 'LISTING_ID', about: 'weigh this listing against the other listings' }),
    neighbourhood: arg.text({ short: 'n', name: 'NAME', about: 'weigh this neighbourhood against the others' }),
    idf: arg.choice(['log', 'ratio'], { default: 'log', about: "with 'ratio', no logarithm is taken" }),
    out: arg.output({ check: false, default: '.', name: 'DIR', about: 'gets tf_idf_results.tsv: word<TAB>weight' }),
    skipBadLines: arg.flag({ about: 'leave out malformed rows, and say how many' }),
  },
  async run(sc, { data, listing, neighbourhood, idf, out, skipBadLines }) {
    if ((listing === undefined) === (neighbourhood === undefined)) {
      throw new UsageError('Give one of -l LISTING_ID and -n NEIGHBOURHOOD.');
    }
    const [kind, read] = listing ? ['listing', descriptionsById] : ['neighbourhood', descriptionsByNeighbourhood];
    const chosen = (listing ?? neighbourhood)!.trim().normalize();

    const descriptions = await sc.phase('read', () => read(sc, data, skipBadLines));
    const documentOf = listing ? String : foldName;
    const wanted = documentOf(chosen);
    const texts = descriptions.map(([name, text]): [string, string[]] => [
      documentOf(name),
      words(text.replace(HTML_TAG, ' ')),
    ]);

    const { occurrences, length } = await sc.phase('term frequency', async () => {
      if (await descriptions.filter(([name]) => documentOf(name) === wanted).isEmpty()) {
        throw await unknownName(kind, chosen, descriptions.keys());
      }
      const occurrences = texts
        .flatMap(([document, text]) => (document === wanted ? text : []))
        .map((word) => [word, 1])
        .reduceByKey((a, b) => a + b);
      return { occurrences, length: await occurrences.values().sum() };
    });
    if (length === 0) throw new InputError(`The ${kind} '${chosen}' has no description with words in it.`);

    const { documentsWith, documents } = await sc.phase('document frequency', async () => {
      const mentions = texts.flatMapValues((text) => new Set(text));
      // A listing is one record, so its words are distinct already. A neighbourhood is many.
      const documentsWith = (listing ? mentions : mentions.distinct())
        .map(([, word]) => [word, 1])
        .reduceByKey((a, b) => a + b);
      const withWords = texts.filter(([, text]) => text.length > 0).keys();
      return { documentsWith, documents: await withWords.distinct().count() };
    });

    const heaviest = await sc.phase('weigh', () =>
      occurrences
        .join(documentsWith)
        .mapValues(
          ([count, having]) => (count / length) * (idf === 'log' ? Math.log(documents / having) : documents / having),
        )
        // Rounded, so that weights that are equal on paper tie, whatever their last bits.
        .takeOrdered(WORDS_TO_WRITE, ([word, weight]) => [-weight.toPrecision(13), word]),
    );
    const lines = heaviest.map(([word, weight]) => `${formatRow([word, spellWeight(weight)], '\t')}\n`);
    writeFileWhole(join(out, 'tf_idf_results.tsv'), lines.join(''));
  },
});
