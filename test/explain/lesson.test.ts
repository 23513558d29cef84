import test from 'ava';
import { outputOf, PAGES, textOf, TRANSCRIPT } from './transcripts.ts';

for (const page of PAGES) {
  for (const [, line, expected] of textOf(page).matchAll(TRANSCRIPT)) {
    test.serial(`${page}: ${line}`, async (t) => {
      t.is(await outputOf(line), expected, 'If the change is meant, run: npx tsx test/explain/refresh-docs.ts');
    });
  }
}
