import { arg, job } from 'kindling';
import { pairLines, POINT, showLines } from 'kindling/joins';
import { checkFolders } from './spatial/check-folders.ts';
import { countMatches, listMatches, type Matches } from './spatial/matches.ts';
import { inputsOf, parseQueries, type Query, QUERY_FORMS } from './spatial/queries.ts';
import { pointsIn, Tables } from './spatial/tables.ts';

const forms = Object.entries(QUERY_FORMS).map(([name, words]) => `${name} ${words}`);

export default job({
  about: 'Count the points in rectangles or within a distance. Lines are x,y or x1,y1,x2,y2, and boundaries count.',
  args: {
    output: arg.output({ check: false, about: 'query i, from 0, writes its name and count to the folder OUTPUTi' }),
    query: arg.text({ many: true, about: `any number of: ${forms.join(' | ')}` }),
  },
  options: {
    rows: arg.flag({ about: 'also save the matches, to the folder OUTPUTi-rows' }),
    skipBadLines: arg.flag({ about: 'leave out malformed lines, and say how many' }),
  },
  async run(sc, { output, query, rows, skipBadLines }) {
    const queries = parseQueries(query);
    const suffixes = rows ? ['', '-rows'] : [''];
    const folders = queries.flatMap((_, i) => suffixes.map((suffix) => `${output}${i}${suffix}`));
    await checkFolders(sc, folders, queries.flatMap(inputsOf));

    const tables = new Tables(sc, { labelled: rows, cached: false, skipBadLines });
    const plans = queries.map((one) => matchesOf(one, tables));

    async function saveRows(matches: Matches, folder: string): Promise<number> {
      const listing = await listMatches(sc, matches);
      const lines = sc.accumulator(0);
      const counted = pairLines(listing, 'rows' in matches ? [0] : [0, 1]).map((block) => {
        lines.add(block.rows);
        return block;
      });
      await sc.phase('writing', () => counted.showAs(showLines).saveAsTextFile(folder));
      return lines.value;
    }

    for (const [i, { name }] of queries.entries()) {
      const count = await (rows ? saveRows(plans[i], `${output}${i}-rows`) : countMatches(sc, plans[i]));
      await sc.parallelize([name, `${count}`], 1).saveAsTextFile(`${output}${i}`);
      console.log(`${name} ${count}`);
    }
  },
});

/** One shape needs only a look at each point. A file of shapes needs the join of spatial/join.ts. */
function matchesOf({ points: path, shapes, radius }: Query, tables: Tables): Matches {
  const points = tables.read(path, POINT);
  if ('path' in shapes) return { points, shapes: tables.read(shapes.path, shapes.figure), radius };
  return { rows: pointsIn(points, shapes, radius) };
}
