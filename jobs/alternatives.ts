// The listings to offer someone whose first choice is taken: filter, join with the calendar, and take the best.
import { join } from 'node:path';
import { arg, InputError, job, writeFileWhole } from 'kindling';
import { idKey } from 'kindling/joins';
import { vacantOn } from './alternatives/calendar.ts';
import { asGeoJson, asTsv } from './alternatives/formats.ts';
import { kilometresBetween, listingsIn, type Alternative } from './alternatives/listing.ts';
import { raisedBy } from './alternatives/money.ts';
import { asPage } from './alternatives/page.ts';
import { parseTiles, STREET_TILES, withCredit } from './alternatives/tiles.ts';
import { parseDate } from './listings/dates.ts';
import { counted, unknownName } from './listings/messages.ts';

const DOTS_ON_THE_MAP = 20_000;

export default job({
  about: 'Find vacant listings like a given one, and write them as a table, a map and GeoJSON.',
  args: {
    listingId: arg.text({ about: 'the listing to replace' }),
    date: arg.custom(parseDate, { about: 'the day on which the others must be vacant, as 2016-12-29' }),
    percent: arg.number({ min: 0, about: 'how much more they may cost' }),
    km: arg.number({ min: 0, about: 'how far away they may lie' }),
    n: arg.integer({ min: 1, about: 'how many to write' }),
  },
  options: {
    data: arg.text({ default: '.', name: 'DIR', about: "holds Inside Airbnb's listings.csv and calendar.csv" }),
    out: arg.output({ check: false, default: '.', name: 'DIR', about: 'gets alternatives.tsv, .html and .geojson' }),
    tiles: arg.custom(parseTiles, {
      name: 'URL',
      about: "image tiles, with {z}, {x} and {y}, or 'none' (default: OpenFreeMap's streets)",
    }),
    tilesCredit: arg.text({ about: 'the credit that the terms of --tiles ask for' }),
    skipBadLines: arg.flag({ about: 'leave out malformed rows, and say how many' }),
  },
  async run(sc, { listingId, date, percent, km, n, data, out, tiles = STREET_TILES, tilesCredit, skipBadLines }) {
    const listings = await sc.phase('read listings', () => listingsIn(sc, data, skipBadLines));
    const [wanted] = await listings.lookup(listingId.trim());
    if (!wanted) throw await unknownName('listing', listingId, listings.keys());
    if (wanted.cents === null) throw new InputError(`The listing ${wanted.id} has no price to compare others with.`);
    const mostCents = raisedBy(wanted.cents, percent);
    const amenities = new Set(wanted.amenities);

    const vacant = await sc.phase('read calendar', () => vacantOn(sc, data, date, skipBadLines));

    const others = listings
      .filter(([id]) => id !== wanted.id)
      .mapValues((listing): Alternative => {
        const common = listing.amenities.filter((amenity) => amenities.has(amenity));
        return { ...listing, common, km: kilometresBetween(wanted, listing) };
      });

    const alternatives = await sc.phase('rank', async () => {
      const fitting = others
        .filter(([, other]) => other.roomType === wanted.roomType && other.km <= km)
        .join(vacant)
        .map(([, [other]]) => other);
      const unpriced = await fitting.filter(({ cents }) => cents === null).count();
      if (unpriced > 0) sc.notice(`Left out ${counted(unpriced, 'listing')} that would fit, for lack of a price.`);
      return fitting
        .filter(({ cents }) => cents !== null && cents <= mostCents)
        .takeOrdered(n, (other) => [-other.common.length, other.km, idKey(other.id)]);
    });
    if (alternatives.length === 0) sc.notice('No listing fits.');

    const dots = await sc.phase('map', () =>
      others
        .map(([, { longitude, latitude, km }]) => ({ longitude, latitude, km }))
        .takeOrdered(DOTS_ON_THE_MAP, (dot) => dot.km),
    );
    const search = { wanted, date, mostCents, km, alternatives };
    writeFileWhole(join(out, 'alternatives.tsv'), asTsv(search));
    writeFileWhole(join(out, 'alternatives.geojson'), asGeoJson(search));
    writeFileWhole(join(out, 'alternatives.html'), asPage(search, dots, withCredit(tiles, tilesCredit)));
  },
});
