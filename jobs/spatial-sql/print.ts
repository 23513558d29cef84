// Streams a result to standard output. The driver fetches a page of lines at a time, and only as fast as they are read,
// so a result may be far larger than memory, and `| head` costs only the first pages.
import type { Context } from 'kindling';
import { type Listing, type Page, pairLines, pairsPerPartition, type Side } from 'kindling/joins';

const FIRST_PAGE_LINES = 256;
/** Each page is found anew in its partitions, so pages grow, up to this size and a share of the memory. */
const PAGE = { growth: 16, bytes: 2 ** 25, shareOfMemory: 1 / 16 };

export async function printPairs(sc: Context, listing: Listing, columns: Side[], limit: number): Promise<void> {
  const counts = await sc.phase('counting', () => pairsPerPartition(listing));
  const total = Math.min(limit, sum(counts));
  const pageBytes = Math.min(PAGE.bytes, sc.memory * PAGE.shareOfMemory);

  let written = Promise.resolve(true);
  for (let from = 0, lines = FIRST_PAGE_LINES; from < total;) {
    const to = Math.min(from + lines, total);
    const blocks = await sc.phase('listing', () => pairLines(listing, columns, pageOf(counts, from, to)).collect());
    const texts = blocks.map((block) => block.columns.text);
    // The last page was being written while this one was made.
    if (!(await written)) return;
    written = write(texts);
    const linesThatFit = Math.ceil(((to - from) * pageBytes) / sum(texts.map((text) => text.length)));
    [from, lines] = [to, Math.min(lines * PAGE.growth, linesThatFit)];
  }
  await written;
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Where a stretch of the whole result lies in the partitions, which have these numbers of lines. */
function pageOf(counts: number[], from: number, to: number): Page {
  const page: Page = new Map();
  let start = 0;
  for (const [partition, count] of counts.entries()) {
    if (count > 0 && start < to && start + count > from) page.set(partition, [Math.max(0, from - start), to - start]);
    start += count;
  }
  return page;
}

/** Resolves when the reader has taken the texts, or with false when it has left. */
async function write(texts: Uint8Array[]): Promise<boolean> {
  for (const text of texts) if (await new Promise((done) => process.stdout.write(text, done))) return false;
  return true;
}
