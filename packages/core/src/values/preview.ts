import { inspect } from 'node:util';

/** A record on one short line, for a message or a view. */
export function preview(value: unknown, width = 200): string {
  const text = inspect(value, {
    depth: 4,
    maxArrayLength: 12,
    maxStringLength: width,
    breakLength: Infinity,
    compact: true,
  }).replace(/\n\s*/g, ' ');
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(power > 0 && amount < 10 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}
