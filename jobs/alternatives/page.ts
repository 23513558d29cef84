// alternatives.html: one file with Leaflet inside it, so that only the street tiles need a network.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { escapeUTF8 as text } from 'entities/escape';
import { counted } from '../listings/messages.ts';
import type { Alternative, Place, Search } from './listing.ts';
import { spellCents } from './money.ts';
import type { Tiles } from './tiles.ts';

function asset(name: string): string {
  const content = readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
  // A browser hashes a script after it has turned CRLF into LF.
  return content.replace(/\r\n/g, '\n').replace(/^\/\/# sourceMappingURL=.*$/m, '');
}

/** The package does not export its script for browsers. */
function vectorRenderer(): string {
  const manifest = createRequire(import.meta.url).resolve('protomaps-leaflet/package.json');
  return join(dirname(manifest), 'dist/protomaps-leaflet.js');
}

function rowOf({ id, name, common, km, cents }: Alternative, index: number): string {
  return `<tr>
<td><button class="pin" aria-label="Show number ${index + 1} on the map">${index + 1}</button></td>
<td><bdi>${text(name)}</bdi><small>${text(id)}</small></td>
<td title="${text(common.join(', '))}">${common.length}</td><td>${km.toFixed(2)}</td><td>${spellCents(cents!)}</td>
</tr>`;
}

function tableOf({ alternatives }: Search): string {
  if (alternatives.length === 0)
    return '<p class="none">No listing fits. Try another date, a higher price or a wider radius.</p>';
  return `<table>
<thead><tr><th>Rank</th><th>Listing</th><th>Common amenities</th><th>km</th><th>Price</th></tr></thead>
<tbody>${alternatives.map(rowOf).join('\n')}</tbody>
</table>`;
}

/** OpenStreetMap's licence asks that its name lead to its copyright page. */
function creditOf({ credit }: Tiles): string {
  return text(credit).replace('OpenStreetMap', '<a href="https://www.openstreetmap.org/copyright">$&</a>');
}

/** What map.js draws. With `<` escaped, no name can end the script element that holds it. */
function dataOf({ wanted, km, alternatives }: Search, others: Place[], tiles: Tiles | 'none'): string {
  // Across longitude 180, a neighbour is drawn beside the listing and not a world away.
  const pointOf = ({ latitude, longitude }: Place): number[] =>
    [latitude, longitude - 360 * Math.round((longitude - wanted.longitude) / 360)].map((value) => +value.toFixed(6));
  const data = {
    wanted: {
      name: wanted.name,
      point: pointOf(wanted),
      detail: `The listing itself, at ${spellCents(wanted.cents!)}`,
    },
    alternatives: alternatives.map((alternative) => ({
      name: alternative.name,
      point: pointOf(alternative),
      detail: `In common: ${alternative.common.join(', ') || 'no amenities'}`,
    })),
    others: others.map(pointOf),
    km,
    tiles: tiles === 'none' ? null : { url: tiles.url, isVector: tiles.isVector, creditHtml: creditOf(tiles) },
  };
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}

export function asPage(search: Search, others: Place[], tiles: Tiles | 'none'): string {
  const { wanted, date, mostCents, km } = search;
  const isVector = tiles !== 'none' && tiles.isVector;
  const scripts = ['leaflet/dist/leaflet.js', ...(isVector ? [vectorRenderer(), './streets.js'] : []), './map.js'];
  const script = scripts.map(asset).join(';\n');
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; img-src https: http: data:; connect-src ${isVector ? 'https:' : "'none'"}; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  const name = text(wanted.name || wanted.id);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Alternatives to ${name}</title>
<link rel="icon" href="data:,">
<style>${asset('leaflet/dist/leaflet.css')}\n${asset('./page.css')}</style>
</head>
<body>
<main>
<h1><small>Alternatives to</small> <bdi>${name}</bdi></h1>
<p>Listing ${text(wanted.id)} costs ${spellCents(wanted.cents!)}, and has ${counted(wanted.amenities.length, 'amenity', 'amenities')}.</p>
<ul class="terms">
<li>${text(wanted.roomType)}</li><li>Vacant on ${date}</li><li>At most ${spellCents(mostCents)}</li><li>Within ${km} km</li>
</ul>
<p id="offline" role="status" hidden>The street map could not be loaded. The other listings trace the town.</p>
${tableOf(search)}
<p class="key"><span class="pin wanted">★</span> the listing <span class="dot"></span> other listings</p>
</main>
<div id="map" role="region" aria-label="Map of the alternatives"></div>
<script type="application/json" id="data">${dataOf(search, others, tiles)}</script>
<script>${script}</script>
</body>
</html>
`;
}
