// Records whose shapes change as they go, with field names that would break code built from them.
export const AWKWARD_NAMES = [
  '',
  '0',
  'two words',
  '__proto__',
  'constructor',
  'toJSON',
  '"]); globalThis.injected = 1; (["',
  "'`${x}\\",
  '\n\u2028',
  '\ud800',
  '*/',
];

const valueAt = (n) => [n, n + 0.5, `text ${n}`, null, undefined, [n, 0.5, 2], { inner: [{ n }] }, new Date(n)][n % 8];

/** Each kind of record comes often enough for code to be generated for it, from a count of about 3,000. */
export function mixedRecords(count) {
  const kinds = [
    (n) => ({ id: n, name: `name ${n}` }),
    (n) => ({ name: `name ${n}`, id: n }),
    (n) => ({ id: n, ...(n % 3 ? { note: valueAt(n) } : {}), ...(n % 5 ? {} : { flag: true }) }),
    (n) => Object.fromEntries(AWKWARD_NAMES.map((name, i) => [name, valueAt(n + i)])),
    (n) => Object.fromEntries(AWKWARD_NAMES.filter((name) => name !== '__proto__').map((name) => [name, n])),
    (n) => (n < count / 2 ? { id: n, size: n } : { id: `${n}`, size: valueAt(n), late: {} }),
    valueAt,
  ];
  return Array.from({ length: count }, (_, n) => kinds[n % kinds.length](n));
}
