import { arg, job } from 'kindling';
import { FigureFiles, figureOptions, type Matches } from 'kindling/joins';
import { checkFolders } from './spatial/check-folders.ts';
import { inputsOf, parseQueries, type Query, QUERY_FORMS } from './spatial/queries.ts';

const forms = Object.entries(QUERY_FORMS).map(([name, words]) => `${name} ${words}`);

export default job({
  about: 'Count the points in rectangles or within a distance. Lines are x,y or x1,y1,x2,y2, and boundaries count.',
  args: {
    output: arg.output({ check: false, about: 'query i, from 0, writes its name and count to the folder OUTPUTi' }),
    query: arg.text({ many: true, about: `any number of: ${forms.join(' | ')}` }),
  },
  options: {
    rows: arg.flag({ about: 'also save the matches, to the folder OUTPUTi-rows' }),
    ...figureOptions,
  },
  async run(sc, { output, query, rows, ...options }) {
    const queries = parseQueries(query);
    const suffixes = rows ? ['', '-rows'] : [''];
    const folders = queries.flatMap((_, i) => suffixes.map((suffix) => `${output}${i}${suffix}`));
    await checkFolders(sc, folders, queries.flatMap(inputsOf));

    const files = new FigureFiles(sc, { ...options, listed: rows });
    const answers: Matches[] = [];
    for (const one of queries) answers.push(await matchesOf(one, files));

    for (const [i, { name }] of queries.entries()) {
      const count = await (rows ? answers[i].saveAsTextFile(`${output}${i}-rows`) : answers[i].count());
      await sc.parallelize([name, `${count}`], 1).saveAsTextFile(`${output}${i}`);
      console.log(`${name} ${count}`);
    }
  },
});

async function matchesOf({ kind, points, other, distance }: Query, files: FigureFiles): Promise<Matches> {
  switch (kind) {
    case 'rangequery':
      return (await files.points(points)).inside(other).rows();
    case 'distancequery':
      return (await files.points(points)).near(other, distance).rows();
    case 'rangejoinquery':
      return (await files.points(points)).rangeJoin(await files.rectangles(other));
    case 'distancejoinquery':
      return (await files.points(points, 'first')).distanceJoin(await files.points(other, 'second'), distance);
  }
}
