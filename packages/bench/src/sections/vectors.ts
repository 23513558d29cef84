// tweetjoin's exact search for the nearest words, in vector files of the size of real ones.
import { closeSync, openSync, writeSync } from 'node:fs';
import { generated, madeOnce, seededRandom } from '../inputs.ts';
import { workPath } from '../places.ts';
import { count, peak, rowsOf, type Section, table, time } from '../table.ts';
import { timePhases } from './phases.ts';

const WORDS = 400_000;
const WORDS_IN_USE = 10_000;

/** word2vec's binary format. Words lie in clusters of four, so that each has near neighbours. */
function vectors(dimensions: number): string {
  return madeOnce(`vectors-${dimensions}.bin`, (path) => {
    const random = seededRandom();
    const file = openSync(path, 'w');
    const centre = new Float32Array(dimensions);
    writeSync(file, `${WORDS} ${dimensions}\n`);
    for (let word = 0; word < WORDS; word++) {
      if (word % 4 === 0) centre.forEach((_, i) => (centre[i] = random() - 0.5));
      const vector = centre.map((value) => value + (random() - 0.5) / 2);
      writeSync(file, Buffer.concat([Buffer.from(`w${word} `), Buffer.from(vector.buffer), Buffer.from('\n')]));
    }
    closeSync(file);
  });
}

export const vectorsSection: Section = (rounds) => {
  const texts = generated('tweets-even', 10_000, (i, random) => {
    const others = Array.from({ length: 11 }, () => Math.floor(random() * WORDS_IN_USE));
    return `${i}\t${[i % WORDS_IN_USE, ...others].map((word) => `w${word}`).join(' ')}`;
  });
  const rows = rowsOf([50, 300], (dimensions) => {
    const args = [texts, workPath('out'), 0.5, '--vectors', vectors(dimensions)];
    const { whole, phases } = timePhases('tweetjoin', args, Math.min(rounds, 2));
    return [
      `${dimensions}`,
      count(WORDS),
      count(WORDS_IN_USE),
      time({ seconds: phases['read vectors'] + phases['nearest words'] }),
      time(whole),
      peak(whole),
    ];
  });
  return table(['Dimensions', 'Words', 'Words that occur', 'Reading and searching', 'Whole command', 'Peak'], rows);
};
