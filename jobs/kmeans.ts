// k-means by Lloyd's algorithm: give each point to its nearest centre, move each centre to the mean of its points, and
// repeat. It shows iteration on objects: the points are instances of a class, parsed once and cached for every round.
import { arg, BadLine, job, KindlingError, parseDecimal } from 'kindling';

class Vector {
  constructor(readonly values: number[]) {}

  static parse(line: string): Vector {
    const values = line
      .trim()
      .split(/\s*[,;]\s*|\s+/)
      .map((word) => parseDecimal(word));
    if (!values.every(Number.isFinite)) throw new BadLine('expected numbers, between spaces or commas');
    return new Vector(values);
  }

  plus(other: Vector): Vector {
    return new Vector(this.values.map((value, i) => value + other.values[i]));
  }

  dividedBy(count: number): Vector {
    return new Vector(this.values.map((value) => value / count));
  }

  squaredDistanceTo(other: Vector): number {
    let sum = 0;
    for (let i = 0; i < this.values.length; i++) sum += (this.values[i] - other.values[i]) ** 2;
    return sum;
  }

  /** The number of the nearest centre. Of several, the first. */
  nearest(centres: Vector[]): number {
    let [best, least] = [0, Infinity];
    for (let i = 0; i < centres.length; i++) {
      const distance = this.squaredDistanceTo(centres[i]);
      if (distance < least) [best, least] = [i, distance];
    }
    return best;
  }
}

export default job({
  about: 'Find the centres of k clusters of points. It prints lines of centre<TAB>number of points.',
  args: {
    input: arg.input({ about: 'a point on each line, as numbers between spaces or commas' }),
    k: arg.integer({ min: 1, about: 'how many clusters' }),
  },
  options: {
    iterations: arg.integer({ min: 1, default: 20, short: 'n', about: 'the most rounds to run' }),
    skipBadLines: arg.flag({ about: 'leave out lines that are not points, and count them' }),
  },
  async run(sc, { input, k, iterations, skipBadLines }) {
    const isHeader = (line: string): boolean => !/(^|[\s,;])[-+.]*\d/.test(line);
    const points = sc.parseLines(input, Vector.parse, { isHeader, skipBadLines }).cache();
    const sizes = [...(await points.map(({ values }) => values.length).countByValue()).keys()];
    if (sizes.length === 0) throw new KindlingError(`${input} has no points.`);
    if (sizes.length > 1)
      throw new KindlingError(`The points must be of one size, but have ${sizes.sort().join(' or ')} numbers.`);

    // Start from the first point, and add the farthest from those chosen until there are k. Every run then agrees.
    let centres = [await points.first()];
    while (centres.length < k) {
      const gap = (point: Vector): number => point.squaredDistanceTo(centres[point.nearest(centres)]);
      const farthest = await sc.phase('choose centres', () => points.max((point) => [gap(point), point.values]));
      if (gap(farthest) === 0)
        throw new KindlingError(`k is ${k}, but there are only ${centres.length} different points.`);
      centres.push(farthest);
    }

    let counts: number[] = [];
    for (let round = 1, moved = true; moved && round <= iterations; round++) {
      const totals = await sc.phase(`round ${round}`, () =>
        points
          .map((point) => [point.nearest(centres), [point, 1]])
          .reduceByKeyLocally(([sum, count], [other, more]) => [sum.plus(other), count + more]),
      );
      counts = centres.map((_, i) => totals.get(i)?.[1] ?? 0);
      const means = centres.map((centre, i) => totals.get(i)?.[0].dividedBy(counts[i]) ?? centre);
      moved = means.some((mean, i) => mean.squaredDistanceTo(centres[i]) > 0);
      centres = means;
    }

    // The last bits of a sum depend on the order of its terms, and so on the number of partitions.
    const rounded = ({ values }: Vector): number[] => values.map((value) => Number(value.toPrecision(12)));
    for (const [i, centre] of centres.entries()) console.log(`${rounded(centre).join(' ')}\t${counts[i]}`);
  },
});
