/** Where the map gets its streets from. */
export interface Tiles {
  url: string;
  credit: string;
}

/** OpenStreetMap's own servers refuse a page that was opened from disk, and CARTO's need a key. */
export const STREET_TILES: Tiles = {
  url: 'https://server.arcgisonline.com/ArcGIS/rest/services/World_Street_Map/MapServer/tile/{z}/{y}/{x}',
  credit: 'Tiles © Esri, HERE, Garmin, USGS, OpenStreetMap contributors and others',
};

/** Reads the value of `--tiles`. Leaflet knows no other placeholders than these. */
export function parseTiles(url: string): Tiles | 'none' {
  if (url === 'none') return url;
  const host = /^https?:\/\/([^/]+)\//.exec(url)?.[1];
  const isTemplate = ['{z}', '{x}', '{y}'].every((part) => url.includes(part)) && !/\{(?![zxysr]\})/.test(url);
  if (!host || !isTemplate) throw new Error("expected 'none', or a URL such as https://example.org/{z}/{x}/{y}.png");
  return { url, credit: `Tiles from ${host.replace(/^.*@|\{s\}\./g, '')}` };
}
