// Brings a listing to the driver a page of lines at a time, so that `| head` costs only the first pages.
import type { Context } from 'kindling';
import { startsOf, sumOf } from '../sizing.ts';
import { type Listing, type Page, pairLines, pairsPerPartition, type Side } from './listing.ts';

const FIRST_PAGE_LINES = 256;
/** Each page is found anew in its partitions, so pages grow, up to this size and a share of the memory. */
const PAGE = { growth: 16, bytes: 2 ** 25, shareOfMemory: 1 / 16 };

export async function* pagesOf(sc: Context, listing: Listing, sides: Side[], limit: number): AsyncIterable<Uint8Array> {
  const starts = startsOf(await sc.phase('counting', () => pairsPerPartition(listing)));
  const total = Math.min(limit, starts.at(-1)!);
  const pageBytes = Math.min(PAGE.bytes, sc.memory * PAGE.shareOfMemory);

  for (let from = 0, lines = FIRST_PAGE_LINES; from < total;) {
    const to = Math.min(from + lines, total);
    const blocks = await sc.phase('listing', () => pairLines(listing, sides, pageOf(starts, from, to)).collect());
    const texts = blocks.map((block) => block.columns.text);
    yield Buffer.concat(texts);
    const linesThatFit = Math.ceil(((to - from) * pageBytes) / sumOf(texts, (text) => text.length));
    [from, lines] = [to, Math.min(lines * PAGE.growth, linesThatFit)];
  }
}

/** Where a stretch of the whole result lies in the partitions, whose lines begin at `starts`. */
function pageOf(starts: number[], from: number, to: number): Page {
  const page: Page = new Map();
  for (const [partition, start] of starts.slice(0, -1).entries()) {
    const first = Math.max(start, from);
    if (first < Math.min(starts[partition + 1], to)) page.set(partition, [first - start, to - start]);
  }
  return page;
}
