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

/** The slide of the join's lecture that has every pair, with one of them lit. */
async function refreshPicture(): Promise<void> {
  const cwd = tempFolder({ 'places.txt': textOf('jobs/samples/places.txt') });
  await kindling(['run', '--report', 'report.html', 'simjoin', 'places.txt', 'out', '2', '0.5'], { cwd });
  const browser = await launchBrowser();
  const { page } = await openFile(browser, join(cwd, 'report.html'), { viewport: { width: 1280, height: 720 } });
  await page.locator('.dots a[title*=fate]').click();
  await page.locator('.sheet tr', { hasText: '#0 #3' }).click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(root, 'docs/report.png') });
  await browser.close();
}

for (const page of PAGES) await refreshTranscripts(page);
if (process.argv.includes('--picture')) await refreshPicture();
