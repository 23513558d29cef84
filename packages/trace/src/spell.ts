// Records as text. It is tighter and several times faster than `util.inspect`, which is left the rare kinds.
import { types } from 'node:util';
import { isPlainObject, preview } from '@kindling/core';

const WIDTH = 160;
const MAX_DEPTH = 8;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', "'": "\\'" };

const escape = (one: string): string => ESCAPES[one] ?? `\\x${one.charCodeAt(0).toString(16).padStart(2, '0')}`;

/** A copy, since a slice of a string would keep the whole of it alive. */
export function shortened(text: string, width = WIDTH): string {
  return Buffer.from(text.length > width ? `${text.slice(0, width - 1)}…` : text).toString();
}

export function spell(value: unknown, width = WIDTH): string {
  return shortened(spellWithin(value, width), width);
}

/** It stops soon after `room` characters, so a huge or circular record is as quick as any. */
function spellWithin(value: unknown, room: number): string {
  if (typeof value === 'string') return `'${value.slice(0, room).replace(/[\p{Cc}\\']/gu, escape)}'`;
  if (typeof value === 'number' && value !== 0) return String(value);
  if (!isOpen(value)) return preview(value, Math.max(2, room));
  const names = Array.isArray(value) ? undefined : Object.keys(value);
  const { length } = names ?? (value as unknown[]);
  let text = '';
  for (let i = 0; i < length && text.length < room; i++) {
    if (i > 0) text += ', ';
    if (names) text += `${/^\w+$/.test(names[i]) ? names[i] : spellWithin(names[i], room)}: `;
    const field = Object.getOwnPropertyDescriptor(value, names?.[i] ?? i);
    text += field?.get ? '[Getter]' : spellWithin(field?.value, Math.max(0, room - text.length - 1));
  }
  return names ? `{${text}}` : `[${text}]`;
}

/** Whether its fields can be read without running any code of the user's. */
function isOpen(value: unknown): value is object {
  return (
    typeof value === 'object' &&
    value !== null &&
    !types.isProxy(value) &&
    (Array.isArray(value) || isPlainObject(value))
  );
}

/** Whether a string or a number anywhere in the value contains the text. */
export function holds(value: unknown, text: string, depth = 0): boolean {
  if (typeof value === 'string') return value.includes(text);
  if (typeof value !== 'object' || value === null) return typeof value !== 'function' && String(value).includes(text);
  if (depth > MAX_DEPTH || types.isProxy(value)) return false;
  if (value instanceof Date) return preview(value).includes(text);
  const inPart = (part: unknown): boolean => holds(part, text, depth + 1);
  if (Array.isArray(value)) return value.some(inPart);
  if (value instanceof Map || value instanceof Set || types.isTypedArray(value)) return [...value].some(inPart);
  return Object.values(Object.getOwnPropertyDescriptors(value)).some(
    (field) => 'value' in field && inPart(field.value),
  );
}
