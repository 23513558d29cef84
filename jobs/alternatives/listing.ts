import { BadLine, parseDecimal, type Context, type CsvRow, type RDD } from 'kindling';
import { parseAmenities, parsePrice } from '../listings/cells.ts';
import { findTable, readListings } from '../listings/tables.ts';

export interface Place {
  longitude: number;
  latitude: number;
}

export interface Listing extends Place {
  id: string;
  name: string;
  roomType: string;
  /** Null where the table has no price. */
  cents: number | null;
  amenities: string[];
}

export interface Alternative extends Listing {
  /** The amenities that the wanted listing has too. */
  common: string[];
  km: number;
}

/** What was asked, and what was found, best first. */
export interface Search {
  wanted: Listing;
  date: string;
  mostCents: number;
  km: number;
  alternatives: Alternative[];
}

const COLUMNS = ['id', 'name', 'room_type', 'price', 'amenities', 'latitude', 'longitude'];

export async function listingsIn(sc: Context, folder: string, skipBadLines: boolean): Promise<RDD<[string, Listing]>> {
  const table = await findTable(sc, folder, 'listings', COLUMNS);
  return readListings(sc, table, (row) => parseListing(row, table.decimalComma), skipBadLines);
}

function parseListing(row: CsvRow, decimalComma: boolean): Listing {
  function degrees(column: string, limit: number): number {
    const value = parseDecimal(row[column], decimalComma);
    if (Math.abs(value) <= limit) return value;
    throw new BadLine(
      `expected a ${column} from -${limit} to ${limit}, but found ${JSON.stringify(row[column].slice(0, 60))}`,
    );
  }
  return {
    id: row.id.trim(),
    name: row.name.trim(),
    roomType: row.room_type.trim(),
    cents: parsePrice(row.price, decimalComma),
    amenities: parseAmenities(row.amenities),
    longitude: degrees('longitude', 180),
    latitude: degrees('latitude', 90),
  };
}

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

/** The great-circle distance, by the haversine formula. */
export function kilometresBetween(a: Place, b: Place): number {
  const north = Math.sin(((b.latitude - a.latitude) * RADIANS) / 2);
  const east = Math.sin(((b.longitude - a.longitude) * RADIANS) / 2);
  const haversine = north ** 2 + Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS) * east ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
