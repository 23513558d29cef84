// The report as a projector shows it, and what a teacher does with it.
import { join } from 'node:path';
import test from 'ava';
import { itemsOf, placedLines, seeded } from '../simjoin/brute-force.ts';
import { fileOf } from '../simjoin/support.ts';
import { launchBrowser, openFile } from '../support/browser.ts';
import { kindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';

const browser = await launchBrowser();
test.after.always(() => browser.close());

/** `args` follow `kindling run --report FILE`, and `OUT` among them is a new folder. */
function pageTest(title, args, body) {
  test.serial(title, async (t) => {
    const folder = tempFolder();
    const report = join(folder, 'r.html');
    await kindling(['run', '--report', report, ...args.map((arg) => (arg === 'OUT' ? join(folder, 'out') : arg))]);
    const { page, problems } = await openFile(browser, report, {
      reducedMotion: 'reduce',
      viewport: { width: 1280, height: 720 },
    });
    await body(t, page, (selector) => page.locator(selector).allTextContents());
    t.deepEqual(problems, []);
    await page.close();
  });
}

const SAMPLE = ['jobs/samples/places.txt', 'OUT', '2', '0.5'];
const slideNumber = async (page) => Number(await page.locator('.dots [aria-current]').textContent());

async function eachSlide(page, look) {
  const count = await page.locator('.dots a').count();
  for (let slide = 1; slide <= count; slide++) {
    await look(slide);
    await page.keyboard.press('PageDown');
  }
  return count;
}

const dice = seeded(5);
const long = itemsOf(dice, {
  count: 300,
  vocabulary: 40,
  longest: 30,
  shuffled: true,
  place: () => [dice.below(9) / 7, dice.below(9) / 7],
});

for (const [name, args] of Object.entries({
  simjoin: ['--kill', '2', 'simjoin', ...SAMPLE],
  'simjoin-textbook': ['simjoin-textbook', ...SAMPLE],
  setjoin: ['setjoin', 'jobs/samples/baskets.txt', 'OUT', '0.6'],
  'long records': ['simjoin', fileOf(placedLines(long)), 'OUT', '0.5', '0.3'],
})) {
  pageTest(`every slide is whole on the screen: ${name}`, args, async (t, page) => {
    const count = await eachSlide(page, async (slide) => {
      t.is(await slideNumber(page), slide);
      const overflowing = await page
        .locator('html, .slide, .figures')
        .evaluateAll(
          (all) => all.filter((one) => one.scrollHeight > one.clientHeight || one.scrollWidth > one.clientWidth).length,
        );
      t.is(overflowing, 0, `slide ${slide}`);
    });
    t.true(count >= 8 && count <= 12);
  });
}

pageTest(
  "a clicker's keys turn the slides, and each has its address",
  ['simjoin-textbook', ...SAMPLE],
  async (t, page) => {
    for (const key of ['PageDown', 'Space', 'ArrowRight', 'PageUp']) await page.keyboard.press(key);
    t.regex(page.url(), /#slide-3$/);
    await page.reload();
    t.is(await slideNumber(page), 3);
    await page.getByText('Next →').first().click();
    await page.keyboard.press('Space');
    t.is(await slideNumber(page), 5);

    await page.getByText('Steps of this phase').click();
    t.regex(await page.locator('.scene-head').textContent(), /^RID pairs/);
    t.false(await page.locator('.slide').isVisible());
    await page.getByRole('link', { name: 'Lecture' }).click();
    await page.locator('.slide').waitFor();
    t.is(await slideNumber(page), 5);
  },
);

pageTest(
  'a click on a pair lights it in the picture, and its records on other slides',
  ['simjoin', ...SAMPLE],
  async (t, page, texts) => {
    await page.locator('.dots a[title*=fate]').click();
    await page.locator('.sheet tr', { hasText: '#0 #3' }).click();
    t.deepEqual(await texts('.point.lit'), ['#0', '#3']);
    t.is(await page.locator('.link.lit').count(), 1);
    await page.keyboard.press('Home');
    t.deepEqual(await texts('tr.lit td:first-child'), ['#0', '#3']);
    await page.keyboard.press('Escape');
    t.deepEqual(await texts('.slide .lit'), []);
  },
);

const MARKUP = '</script><img/src=x/onerror=alert(1)>';
pageTest(
  'ids and terms are text, never markup',
  ['simjoin', fileOf(`<img/src=x>#(0,0)#${MARKUP} a\n<b/id=injected>#(1,0)#${MARKUP}\n`), 'OUT', '2', '0.5'],
  async (t, page, texts) => {
    t.deepEqual(await texts('.sheet td:first-child'), ['#<b/id=injected>', '#<img/src=x>']);
    await eachSlide(page, async () => t.is(await page.locator('img, #injected').count(), 0));
  },
);

pageTest(
  'a loop is drawn once, and its round can be chosen',
  ['pagerank', 'jobs/samples/links.txt', 'OUT'],
  async (t, page, texts) => {
    t.true((await page.locator('.stage').count()) < 12);
    t.true(Number(/of (\d+)/.exec((await texts('.position'))[0])[1]) < 50);
    await page.locator('.rounds select').selectOption({ label: '7' });
    t.regex((await texts('.loop > span')).join(), /^round 7/);
    t.regex((await texts('.scene-head')).join(), /^round 7/);
    await page.locator('.task').nth(20).dispatchEvent('click');
    t.notRegex((await texts('.loop > span')).join(), /^round 7/);
  },
);

pageTest(
  '--kill opens the steps at the retry, with its lineage',
  ['--kill', '1', 'wordcount', 'jobs/samples/fire.txt', 'OUT'],
  async (t, page, texts) => {
    t.deepEqual((await texts('.retry li')).slice(0, 2), ['the shuffle of stage 0', 'reduceByKey']);
    t.deepEqual([await page.locator('.task.failed').count(), await page.locator('.retried').count()], [1, 1]);
  },
);

const THROWING = fileOf(
  jobWith(`await sc.range(0, 9000).map((n) => { if (n === 7777) throw new Error('no'); }).count();`),
  'job.ts',
);
pageTest('the record that threw is marked, also if it was not in the sample', [THROWING], async (t, page, texts) => {
  t.deepEqual(await texts('.chip.threw span'), ['7777']);
});
