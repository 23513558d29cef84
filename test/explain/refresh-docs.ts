// Remakes the transcripts in the docs and, with --picture, docs/report.png. Build first.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, openFile } from '../support/browser.ts';
import { kindling, root, tempFolder } from '../support/command.ts';
import { outputOf, PAGES, textOf, TRANSCRIPT } from './transcripts.ts';

async function refreshTranscripts(page: string): Promise<void> {
  const text = textOf(page);
  const outputs = new Map<string, string>();
  for (const [, line] of text.matchAll(TRANSCRIPT)) outputs.set(line, await outputOf(line));
  writeFileSync(
    join(root, page),
    text.replace(TRANSCRIPT, (_, line) => `\`\`\`console\n$ ${line}\n${outputs.get(line)}\`\`\``),
  );
}

/** The shuffle of the word count, with one record lit. */
async function refreshPicture(): Promise<void> {
  const cwd = tempFolder({ 'fire.txt': textOf('jobs/samples/fire.txt') });
  await kindling(['run', '--report', 'report.html', 'wordcount', 'fire.txt', 'out'], { cwd });
  const browser = await launchBrowser();
  const { page } = await openFile(browser, join(cwd, 'report.html'), { reducedMotion: 'reduce' });
  await page.locator('#stages .end.shuffle button').click();
  await page.locator('.before .chip', { hasText: "['lights', 2]" }).click();
  await page.mouse.move(0, 0);
  await page.evaluate('scrollTo(0, 0)');
  const { y, height } = (await page.locator('#records').boundingBox())!;
  const clip = { x: 0, y: 0, width: page.viewportSize()!.width, height: y + height + 20 };
  await page.screenshot({ path: join(root, 'docs/report.png'), fullPage: true, clip });
  await browser.close();
}

for (const page of PAGES) await refreshTranscripts(page);
if (process.argv.includes('--picture')) await refreshPicture();
