/** Where the map gets its streets from. */
export interface Tiles {
  /** A template for images. For vector tiles, which the page draws itself, it is the address of their index. */
  url: string;
  isVector?: boolean;
  credit: string;
}

/**
 * OpenFreeMap asks for no key and sets no limits, only this credit. OpenStreetMap's own servers want to know the page's
 * address, which a page opened from a file does not have.
 */
export const STREET_TILES: Tiles = {
  url: 'https://tiles.openfreemap.org/planet',
  isVector: true,
  credit: 'OpenFreeMap © OpenMapTiles Data from OpenStreetMap',
};

/** Reads the value of `--tiles`. Leaflet knows no other placeholders than these. */
export function parseTiles(url: string): Tiles | 'none' {
  if (url === 'none') return url;
  const host = /^https?:\/\/([^/]+)\//.exec(url)?.[1];
  const isTemplate = ['{z}', '{x}', '{y}'].every((part) => url.includes(part)) && !/\{(?![zxysr]\})/.test(url);
  if (!host || !isTemplate) throw new Error("expected 'none', or a URL such as https://example.org/{z}/{x}/{y}.png");
  return { url, credit: `Tiles from ${host.replace(/^.*@|\{s\}\./g, '')}` };
}

/** Most servers' terms say how they must be credited. */
export function withCredit(tiles: Tiles | 'none', credit?: string): Tiles | 'none' {
  return tiles === 'none' || credit === undefined ? tiles : { ...tiles, credit };
}
