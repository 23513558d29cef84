import { join } from 'node:path';
import test from 'ava';
import { launchBrowser, openFile } from '../support/browser.ts';
import { kindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { FAILING, jobOfText, WORDCOUNT } from './jobs.ts';

const browser = await launchBrowser();
test.after.always(() => browser.close());

/** Every page must get through its test with no console error and no request. */
function pageTest(title, job, body, { flags = [], ...options } = {}) {
  test.serial(title, async (t) => {
    const folder = tempFolder(typeof job === 'string' ? { 'job.ts': job } : {});
    const args = typeof job === 'string' ? [join(folder, 'job.ts')] : job(join(folder, 'out'));
    await kindling(['run', '--report', join(folder, 'r.html'), ...flags, ...args]);
    const { page, problems } = await openFile(browser, join(folder, 'r.html'), { reducedMotion: 'reduce', ...options });
    await body(t, page, (selector) => page.locator(selector).allTextContents());
    t.deepEqual(problems, []);
    await page.close();
  });
}

const wordcount = (output) => [...WORDCOUNT, output];
const press = async (page, key, times = 1) => {
  while (times-- > 0) await page.keyboard.press(key);
};
const titleOf = (page) => page.locator('.scene-head h3').textContent();

pageTest(
  'buttons, keys and the graph move the player',
  wordcount,
  async (t, page, texts) => {
    t.deepEqual(await texts('#tracing'), ['Every record is traced']);
    t.is(await titleOf(page), 'textFile 4 records');
    await page.getByText('Next →').click();
    t.is(await titleOf(page), 'flatMap 4 in, 20 out');
    t.true(await page.evaluate('document.getAnimations().length > 0'));
    await press(page, 'ArrowRight', 3);
    t.regex(await titleOf(page), /^Shuffle for reduceByKey 14 records/);
    t.is(await page.locator('.wires path').count(), 14);
    t.regex((await texts('#stages [aria-current]')).join(), /^shuffle/);
    await press(page, 'ArrowLeft', 9);
    t.is(await titleOf(page), 'textFile 4 records');
    await page.locator('#stages button', { hasText: 'saveAsTextFile' }).click();
    t.is(await titleOf(page), 'saveAsTextFile writes 12 records');
    await page.getByText('Play', { exact: true }).click();
    await page.locator('.scene-head', { hasText: 'flatMap' }).waitFor();
  },
  { reducedMotion: 'no-preference' },
);

pageTest(
  'a record, chosen by keyboard, lights where it came from and where it went',
  wordcount,
  async (t, page, texts) => {
    await press(page, 'ArrowRight', 5);
    await page.locator('.chip', { hasText: "['log', 2]" }).focus();
    await press(page, 'Enter');
    t.deepEqual(await texts('.before .lit'), ["['log', 1]", "['log', 1]"]);
    t.deepEqual(await texts('.chip:focus'), ["['log', 2]"]);
    await press(page, 'ArrowRight');
    t.deepEqual(await texts('.after .lit'), ["'log\\t2'"]);
    await press(page, 'ArrowLeft', 6);
    t.deepEqual(await texts('.chip.lit'), ["'the kindling lights the log'", "'the log warms the room'"]);
    await press(page, 'Escape');
    t.deepEqual(await texts('.chip.lit'), []);
  },
);

pageTest(
  'source links, the shuffle table, the timeline, and both themes',
  wordcount,
  async (t, page, texts) => {
    await page.locator('#stages .operator', { hasText: 'flatMap' }).getByRole('link').click();
    t.regex((await texts(':target')).join(), /\.flatMap\(/);
    const cells = await page
      .locator('.traffic tbody td')
      .evaluateAll((all) => all.map((cell) => Number(cell.firstChild.data)));
    t.deepEqual([cells[0] + cells[1], cells[2] + cells[3]], [6, 8]);
    t.is(await page.locator('.task').count(), 4);
    const brightness = async () =>
      Number(/\d+/.exec(await page.evaluate('getComputedStyle(document.body).backgroundColor')));
    t.true((await brightness()) < 50);
    await page.getByText('Light / dark').click();
    t.true((await brightness()) > 200);
  },
  { colorScheme: 'dark' },
);

pageTest(
  'the join shows its phases, its funnel and words for terms',
  (out) => ['simjoin', 'jobs/samples/places.txt', out, '2', '0.5'],
  async (t, page, texts) => {
    await page.getByText('All the steps').click();
    await page.locator('.arrows').first().waitFor();
    t.deepEqual(await texts('.phase > span'), ['token ordering', 'RID pairs', 'record join']);
    t.is(await page.getByText('Every record is traced').count(), 1);
    const cardOfIds = page.locator('.stage', { hasText: 'Stage 10' });
    t.deepEqual(await cardOfIds.locator('.skip').allTextContents(), ['stage 0 skipped: cached']);
    const counts = await texts('#counters .funnel .count');
    t.deepEqual([counts[0], counts.at(-1)], ['15', '3']);
    await page.locator('#stages button', { hasText: '[prefix]' }).click();
    await page.locator('.before .chip', { hasText: '#4 (2, 1) b e f' }).click();
    t.regex((await texts('.trail')).join(), /\[b e\] f.*#2 #4/);
    await press(page, 'ArrowRight', 30);
    t.regex(await titleOf(page), /^saveAsTextFile/);
    const boxes = await page
      .locator('.stage')
      .evaluateAll((all) => all.map((card) => card.getBoundingClientRect().toJSON()));
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    t.false(boxes.some((a) => boxes.some((b) => overlap(a, b))));
  },
);

pageTest(
  'a failed job opens at the failing step, and shows the retry',
  FAILING,
  async (t, page, texts) => {
    t.regex((await texts('header .error')).join(), /record: 'dee'/);
    t.regex(await titleOf(page), /^map/);
    t.deepEqual(await texts('.before .chip.threw span'), ["'dee'"]);
    t.is(await page.locator('.task.failed').count(), 2);
    t.is(await page.locator('.task', { hasText: '↻' }).count(), 1);
  },
  { flags: ['--retries', '1'] },
);

pageTest('a job that ran no stage still has a page', jobWith(`throw new Error('no luck');`), async (t, page, texts) => {
  t.regex((await texts('header')).join(), /Failed.*no luck/s);
});

const LARGE = jobWith(
  `await sc.range(0, 3e5).filter((n) => n !== 1).keyBy((n) => (n % 8 ? 'crowd' : n)).repartitionAndSortWithinPartitions().count();`,
);
pageTest(
  'a large job says that it is sampled, and shows what was dropped, spills and skew',
  LARGE,
  async (t, page, texts) => {
    t.regex((await texts('#tracing')).join(), /sample/);
    await press(page, 'ArrowRight');
    t.deepEqual(await texts('.chip.dropped'), ['1']);
    t.true((await page.locator('.task', { hasText: '▼' }).count()) > 0);
    t.regex((await texts('.shuffle .warning')).join(), /Skew.*'crowd'/);
  },
  { flags: ['--memory', '32m'] },
);

const MARKUP = '</script></title><!--<script><img src=x onerror=alert(1)><b id=injected>';
pageTest('records and names are text, never markup', jobOfText(MARKUP), async (t, page, texts) => {
  await press(page, 'ArrowRight');
  t.deepEqual(await texts('.chip'), [MARKUP, MARKUP]);
  await page.locator('.chip').first().click();
  for (let scene = 0; scene < 6; scene++) {
    t.is(await page.locator('img, #injected').count(), 0);
    await press(page, 'ArrowRight');
  }
});
