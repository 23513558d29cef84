// Runs in the browser, before map.js. A vector tile holds shapes and names, in the layers of the OpenMapTiles schema,
// and these rules say how to draw them.
/* global protomapsL */

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- map.js calls it
async function vectorStreets(indexUrl, attribution) {
  const { PolygonSymbolizer, LineSymbolizer, LineLabelSymbolizer, CenteredTextSymbolizer, exp } = protomapsL;
  const ofClass = (classes) => (zoom, feature) => classes.split(' ').includes(feature.props.class);
  const area = (dataLayer, fill, rule) => ({ dataLayer, symbolizer: new PolygonSymbolizer({ fill }), ...rule });
  const line = (dataLayer, classes, color, widthAtZoom18) => ({
    dataLayer,
    filter: ofClass(classes),
    symbolizer: new LineSymbolizer({
      color,
      width: exp(1.5, [
        [8, widthAtZoom18 / 25],
        [18, widthAtZoom18],
      ]),
    }),
  });
  const text = (pixels) => ({ font: `${pixels}px sans-serif`, fill: '#475569', stroke: 'white', width: 2 });

  // The index is TileJSON. It names the tiles of the latest week's data.
  const { tiles, maxzoom } = await (await fetch(indexUrl)).json();
  return protomapsL.leafletLayer({
    url: tiles[0],
    maxDataZoom: maxzoom,
    attribution,
    paintRules: [
      area('landcover', '#d5e8cf', { filter: ofClass('wood grass') }),
      area('water', '#a8cdec'),
      line('waterway', 'river canal', '#a8cdec', 10),
      area('building', '#dfe2e7', { minzoom: 15 }),
      line('transportation', 'minor service', '#c9ced6', 8),
      line('transportation', 'secondary tertiary', '#b4bac4', 12),
      line('transportation', 'motorway trunk primary', '#e8b878', 16),
    ],
    labelRules: [
      { dataLayer: 'place', filter: ofClass('city town village'), symbolizer: new CenteredTextSymbolizer(text(15)) },
      {
        dataLayer: 'place',
        filter: ofClass('suburb quarter neighbourhood'),
        symbolizer: new CenteredTextSymbolizer(text(12)),
      },
      { dataLayer: 'transportation_name', minzoom: 15, symbolizer: new LineLabelSymbolizer(text(11)) },
    ],
  });
}
