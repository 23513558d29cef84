import type { Loop, Stage } from './run.ts';

const LONGEST_ROUND = 64;

/** Finds the loops of a run, so that the report can draw one round of each. */
export class Loops {
  private readonly kindNumbers = new Map<string, number>();
  /** By stage: a number that is the same for stages that end in the same way at the same line. */
  private readonly kinds: number[] = [];
  private firstStage?: number;

  /** Only the end counts, since a first round often begins differently from the others. */
  note({ id, end, endedBy, endPlace, steps }: Stage): void {
    const { name, part, label, place } = steps.at(-1) ?? {};
    const kind = JSON.stringify([end, endedBy, endPlace, name, part, label, place]);
    if (!this.kindNumbers.has(kind)) this.kindNumbers.set(kind, this.kindNumbers.size);
    this.firstStage ??= id;
    this.kinds[id] = this.kindNumbers.get(kind)!;
  }

  find(): Loop[] {
    const loops: Loop[] = [];
    for (let first = this.firstStage ?? 0; first < this.kinds.length;) {
      const loop = this.longestFrom(first);
      if (loop.rounds > 1) loops.push(loop);
      first += loop.length * loop.rounds;
    }
    return loops;
  }

  /** The loop that covers most stages and, of those, has the shortest round. */
  private longestFrom(first: number): Loop {
    const { kinds } = this;
    let best = { first, length: 1, rounds: 1 };
    for (let length = 1; length <= LONGEST_ROUND; length++) {
      let end = first + length;
      while (end < kinds.length && kinds[end] === kinds[end - length]) end++;
      const rounds = Math.floor((end - first) / length);
      // Two like stages in a row are more often the two sides of a join than a loop.
      const isLoop = rounds >= (length === 1 ? 3 : 2);
      if (isLoop && rounds * length > best.rounds * best.length) best = { first, length, rounds };
    }
    return best;
  }
}
