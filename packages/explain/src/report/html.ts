// The report is one file: the run as JSON, and the script and styles of `../../page`, which draw it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Run } from '../model/run.ts';
import { thinned } from './thin.ts';

export const OPENING = '<!doctype html>\n<html lang="en" data-kindling-report>';
const MOST_DATA_BYTES = 1_600_000;
/** Whatever is in a record, the page can load nothing. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const built = (name: string): string => readFileSync(join(import.meta.dirname, name), 'utf8');
const escaped = (text: string): string => text.replace(/[&<>]/g, (one) => `&#${one.charCodeAt(0)};`);

/** With no `<` in it, nothing in the data can end its element. */
const jsonOf = (run: Run): string => JSON.stringify(run).replaceAll('<', '\\u003c');

export function reportOf(run: Run): string {
  let data = jsonOf(run);
  for (let most = 32; most >= 1 && Buffer.byteLength(data) > MOST_DATA_BYTES; most /= 2)
    data = jsonOf(thinned(run, most));
  return `${OPENING}
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(run.title)} · Kindling</title>
<link rel="icon" href="data:,">
<style>${built('explain-page.css')}</style>
</head>
<body>
<noscript>This report of a Kindling run is drawn by a script, so it needs JavaScript.</noscript>
<script type="application/json" id="run">${data}</script>
<script>${built('explain-page.js')}</script>
</body>
</html>
`;
}
