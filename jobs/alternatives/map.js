// Runs in the browser, after Leaflet. Leaflet takes a string for HTML, so names reach it only inside elements.
/* global L, document, vectorStreets */
const { wanted, alternatives, others, km, tiles } = JSON.parse(document.getElementById('data').textContent);
const rows = [...document.querySelectorAll('tbody tr')];

const map = L.map('map', { maxZoom: 19, zoomSnap: 0.25 }).setView(wanted.point, 12);
map.attributionControl.setPrefix('Leaflet');
L.control.scale({ imperial: false }).addTo(map);

const offline = document.getElementById('offline');
if (tiles?.isVector) {
  vectorStreets(tiles.url, tiles.creditHtml).then(
    (layer) => layer.addTo(map),
    () => (offline.hidden = false),
  );
} else if (tiles) {
  let hasStreets = false;
  L.tileLayer(tiles.url, { maxZoom: 19, attribution: tiles.creditHtml })
    .on('tileload', () => (hasStreets = true))
    .on('load', () => (offline.hidden = hasStreets))
    .addTo(map);
}

const dot = {
  renderer: L.canvas(),
  radius: 2,
  stroke: false,
  fillColor: '#475569',
  fillOpacity: 0.35,
  interactive: false,
};
for (const point of others) L.circleMarker(point, dot).addTo(map);

const circle = L.circle(wanted.point, { radius: km * 1000, className: 'radius', interactive: false }).addTo(map);

function element(tag, textContent, className = '') {
  return Object.assign(document.createElement(tag), { textContent, className });
}

function addPin({ name, point, detail }, label, className, zIndexOffset) {
  const icon = L.divIcon({ html: element('span', label, className), className: '', iconSize: [28, 28] });
  const popup = element('div', '');
  popup.append(element('strong', name), element('p', detail));
  return L.marker(point, { icon, title: name, zIndexOffset, riseOnHover: true, riseOffset: 1e9 })
    .bindPopup(popup, { offset: [0, -6], autoPanPaddingTopLeft: [56, 12] })
    .addTo(map);
}

// Where pins overlap, the better one is on top.
const layerOf = (rank) => (alternatives.length - rank) * 50;
const pins = [{ pin: addPin(wanted, '★', 'pin wanted', layerOf(-1)), point: wanted.point }];
alternatives.forEach((alternative, rank) => {
  const pin = addPin(alternative, rank + 1, 'pin', layerOf(rank));
  pins.push({ pin, point: alternative.point });
  const choose = (isChosen) => {
    for (const part of [rows[rank], pin.getElement()]) part.classList.toggle('chosen', isChosen);
    pin.setZIndexOffset(layerOf(isChosen ? -2 : rank));
    if (isChosen) rows[rank].scrollIntoView({ block: 'nearest' });
  };
  pin.on('popupopen', () => choose(true)).on('popupclose', () => choose(false));
  rows[rank].addEventListener('click', () => pin.openPopup());
});

// A pin that a better one would hide steps aside along a spiral, and a line leads back to its place.
const [PIN_PIXELS, MOST_SPREAD] = [26, 100];
const leaders = L.layerGroup().addTo(map);
function spreadPins() {
  const taken = [];
  leaders.clearLayers();
  for (const { pin, point } of pins.slice(0, MOST_SPREAD)) {
    const place = map.project(point);
    let at = place;
    for (let turn = 0; taken.some((other) => other.distanceTo(at) < PIN_PIXELS); turn += 0.5) {
      at = place.add(L.point(Math.cos(turn), Math.sin(turn)).multiplyBy(12 + 2 * turn));
    }
    taken.push(at);
    pin.setLatLng(map.unproject(at));
    if (at !== place) L.polyline([point, pin.getLatLng()], { className: 'leader', interactive: false }).addTo(leaders);
  }
}
map.on('zoomend', spreadPins);

// The whole radius, unless it dwarfs what was found.
const found = L.latLngBounds([wanted, ...alternatives].map(({ point }) => point));
const farthest = alternatives.reduce((most, { point }) => Math.max(most, map.distance(wanted.point, point)), 0);
const showsRadius = km <= 2000 && (alternatives.length === 0 || farthest * 5 >= km * 1000);
map.fitBounds(showsRadius ? circle.getBounds() : found.pad(0.1), { padding: [24, 24], maxZoom: 17, animate: false });
spreadPins();
