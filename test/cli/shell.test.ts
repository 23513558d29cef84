import test from 'ava';
import { kindling, linesOf, tempFolder } from '../support/command.ts';

const shell = (stdin: string) => kindling(['shell', '--partitions', '3'], { stdin });

test('closures use what earlier lines have made', async (t) => {
  const { status, stdout, stderr } = await shell(`
    const factor = 3
    let offset = await sc.range(0, 4).count()
    var unit = 'm'
    function scale(n) {
      return n * factor + offset
    }
    class Length { constructor(n) { this.text = n + unit } }
    const { basename } = require('node:path')
    await sc.range(0, 2).map((n) => basename('/a/' + new Length(scale(n)).text)).collect()
    sc.defaultPartitions`);
  t.deepEqual([status, linesOf(stdout), stderr], [0, ["[ '4m', '7m' ]", '3'], '']);
});

test('pasted chains, types, objects and templates are each one statement', async (t) => {
  const { stdout, stderr } = await shell(`
    interface Point {
      x: number
    }
    const points: Point[] = [{ x: 1 }, { x: 2 }]
    const total = await sc.parallelize<Point>(points)
      .map((point: Point) => point.x)
      // only the even
      .filter((x) => x % 2 === 0)
      .sum()
    { total,
      more: 1 }
    \`a
b\`.length
    /* a long
       comment */
    if (total > 5) console.log('large')
    else console.log('small')
  `);
  t.deepEqual([linesOf(stdout), stderr], [['{ total: 2, more: 1 }', '3', 'small'], '']);
});

test('from a pipe that has closed, every statement runs, up to a last one that waits', async (t) => {
  const { status, stdout } = await shell('1\nawait sc.range(0, 2).count()\n3\nawait sc.range(0, 4).count()');
  t.deepEqual([status, linesOf(stdout)], [0, ['1', '2', '3', '4']]);
});

test('it goes on after an error, and stops at .exit', async (t) => {
  const { stdout, stderr } = await shell(`
    const = 1
    await sc.textFile('no-such-file').count()
    await sc.range(0, 1).map(() => { throw new Error('in a task') }).count()
    missing
    6 * 7
    .exit
    'too late'`);
  t.regex(stderr, /^SyntaxError/);
  t.regex(stdout, /no-such-file.*in a task.*missing is not defined\n42\n$/s);
});

test("it imports the user's TypeScript, and takes a name a second time", async (t) => {
  const cwd = tempFolder({
    'shapes.ts':
      'export class Square { constructor(readonly side: number) {} area() { return this.side ** 2; } }\nexport default 10;',
  });
  const stdin = `
    import scale, { Square as Shape } from './shapes.ts'
    import * as path from 'node:path'
    import { perWorker } from 'kindling'
    const sides = [1]
    const sides: number[] = [2, 3], [first] = sides
    class Event { n = 1 }
    class Bonus { n = 1 }
    class Bonus { n = 100 }
    let unset = 1
    let unset
    await sc.parallelize(sides).map((n) => new Shape(n)).repartition(1).map((s) => s.area() * scale + new Bonus().n + new Event().n).sum()
    const { Square } = await import('./shapes')
    ;[Square === Shape, first, unset, path.extname('a.ts')]
    import { Circle } from './shapes.ts'`;
  const { stdout } = await kindling(['shell'], { stdin, cwd });
  t.regex(stdout, /^332\n\[ true, 2, undefined, '.ts' \]\n.*does not export Circle/s);
});
