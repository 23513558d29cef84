import { outputOf, PAGES, textOf, TRANSCRIPT } from './transcripts.ts';
import { needing } from '../support/needs.ts';

for (const page of PAGES) {
  for (const [, line, expected] of textOf(page).matchAll(TRANSCRIPT)) {
    needing('sh', 'symlinks').serial(`${page}: ${line}`, async (t) => {
      t.is(await outputOf(line), expected, 'If the change is meant, run: npx tsx test/explain/refresh-docs.ts');
    });
  }
}
