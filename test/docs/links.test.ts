import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { root } from '../support/command.ts';

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function anchorsOf(file) {
  const headings = readFileSync(file, 'utf8').match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .replace(/^#+ /, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link in the manual leads somewhere', (t) => {
  const broken = pages.flatMap((page) => {
    const prose = readFileSync(join(root, page), 'utf8').replace(/```[^]*?```/g, '');
    const links = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    return links.flatMap(([link, path, anchor]) => {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page}: ${link}`];
    });
  });
  t.deepEqual(broken, []);
});

test('the README leads to every page', (t) => {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  t.deepEqual(
    pages.slice(1).filter((page) => !readme.includes(`(${page})`)),
    [],
  );
});
