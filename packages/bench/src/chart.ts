import { writeFileSync } from 'node:fs';
import { workPath } from './places.ts';

const [LEFT, WIDTH, ROW, TOP] = [90, 480, 52, 44];
const COLOURS = { ours: '#d9480f', theirs: '#868e96' };

/** Draws the join's times beside those of C++, to benchmark.svg in the work folder. */
export function drawChart(bars: { name: string; ours: number; theirs: number }[]): void {
  const longest = Math.max(...bars.flatMap(({ ours, theirs }) => [ours, theirs]));
  const bar = (y: number, seconds: number, colour: string): string => {
    const length = Math.round((seconds / longest) * WIDTH);
    return (
      `<rect x="${LEFT}" y="${y}" width="${length}" height="18" rx="2" fill="${colour}"/>` +
      `<text x="${LEFT + length + 6}" y="${y + 14}">${seconds.toFixed(2)} s</text>`
    );
  };
  const rows = bars.map(({ name, ours, theirs }, row) => {
    const y = TOP + row * ROW;
    const label = `<text x="${LEFT - 10}" y="${y + 24}" text-anchor="end">${name}</text>`;
    return label + bar(y, ours, COLOURS.ours) + bar(y + 20, theirs, COLOURS.theirs);
  });
  const legend = `<tspan fill="${COLOURS.ours}">■</tspan> Kindling  <tspan dx="12" fill="${COLOURS.theirs}">■</tspan> hand-written C++`;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + WIDTH + 70}" height="${TOP + bars.length * ROW}" font-family="sans-serif" font-size="14" fill="#212529">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="${LEFT}" y="26">${legend}<tspan dx="12">(whole command; shorter is better)</tspan></text>`,
    ...rows,
    '</svg>\n',
  ];
  writeFileSync(workPath('benchmark.svg'), svg.join('\n'));
}
