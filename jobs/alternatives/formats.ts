import { formatRow } from 'kindling';
import { spellNumber } from 'kindling/joins';
import type { Listing, Search } from './listing.ts';
import { spellCents } from './money.ts';

const HEADER = ['listing_id', 'listing_name', 'number_of_common_amenities', 'distance', 'price'];

/** A line for each alternative, so tabs and line breaks in a name become spaces. */
export function asTsv({ alternatives }: Search): string {
  const rows = alternatives.map(({ id, name, common, km, cents }) => [
    id,
    name.replace(/[\t\r\n]+/g, ' '),
    common.length,
    spellNumber(km),
    spellCents(cents!),
  ]);
  return [HEADER, ...rows].map((row) => `${formatRow(row, '\t')}\n`).join('');
}

function pointOf({ id, name, cents, longitude, latitude }: Listing, properties: object): object {
  return {
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [longitude, latitude] },
    properties: { listing_id: id, listing_name: name, price: cents! / 100, ...properties },
  };
}

/** The wanted listing, then the alternatives in order. */
export function asGeoJson({ wanted, km: radius, alternatives }: Search): string {
  const features = [
    pointOf(wanted, { role: 'listing', radius_km: radius }),
    ...alternatives.map((alternative, index) =>
      pointOf(alternative, {
        role: 'alternative',
        rank: index + 1,
        number_of_common_amenities: alternative.common.length,
        distance: Number(spellNumber(alternative.km)),
      }),
    ),
  ];
  return `${JSON.stringify({ type: 'FeatureCollection', features }, null, 2)}\n`;
}
