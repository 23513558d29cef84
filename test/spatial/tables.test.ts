import test from 'ava';
import { Context } from 'kindling';
import bandjoin from '../../jobs/bandjoin.ts';
import spatialSql from '../../jobs/spatial-sql.ts';
import spatial from '../../jobs/spatial.ts';
import { readOutput, tempFolder } from '../support/command.ts';
import { printedBy } from './in-process.ts';

const feature = (geometry: object | null) => JSON.stringify({ type: 'Feature', properties: { name: 'n' }, geometry });
const square = [[[-6, 50], [-5, 50], [-5, 51], [-6, 51], [-6, 50]]]; // prettier-ignore

/** Each has a point at longitude -5.5 and latitude 50.5, and no other in the field. */
const points = {
  'lon-lat': 'lon,lat\n-5.5,50.5\n',
  'lat-lon': 'lat,lon\n50.5,-5.5\n',
  'y-x-spaces': 'Wells, as of 2024\n# Y X\n50.5 -5.5\n',
  wide: 'name,Latitude,Longitude\n"a, b",50.5,-5.5\nc,NA,NA\nd,1,2\n',
  prefixed: 'fare|pickup_lat|pickup_lon\n3|50.5|-5.5\n',
  wkt: 'POINT (-5.5 50.5)\nPOINT(5 5)\n',
  'wkt-column': 'id,geom\n1,POINT (-5.5 50.5)\n',
  json: '{"lat":50.5,"lon":-5.5}\n',
  geojson: `{"type":"FeatureCollection","features":[${feature({ type: 'Point', coordinates: [-5.5, 50.5] })}]}`,
};

const fields = {
  extents: 'xmin,xmax,ymin,ymax\n-6,-5,50,51\n-7,-6,50,51\n',
  'lat-first': 'minLat,minLon,maxLat,maxLon\n50,-6,51,-5\n',
  compass: 'crop,north,south,east,west\nrye,51,50,-5,-6\noats,NULL,NULL,NULL,NULL\n',
  polygons: 'POLYGON ((-6 50, -6 51, -5 51, -5 50, -6 50))\nBOX(0 0,1 1)\n',
  'polygon-column': 'crop,wkt\nrye,"POLYGON((-6 50,-5 50,-5 51,-6 51,-6 50))"\noats,\n',
  'geojson-fields': `{"type":"FeatureCollection","features":[${feature({ type: 'Polygon', coordinates: square })}]}`,
};

const others = {
  bare: '50.5,-5.5\nNA,NA\n',
  'both/a': points['lon-lat'],
  'both/b': points['lat-lon'],
  unnamed: 'id,a,b,c,d\n1,-6,50,-5,51\n',
  towns: 'town,lat,lon\nLondon,51.5074,-0.1278\nParis,48.8566,2.3522\n',
  seam: '179.9,0\n-179.9,0\n',
  'off-globe': '0,0\n10,95\n',
  triangle: 'BOX(0 0,1 1)\nPOLYGON ((0 0, 1 0, 1 1, 0 0))\n',
  sizes: 'x,y,width,height\n-6,50,1,1\n',
  prices: 'item,price\na,$99.00\nb,NA\nc,"$1,099.00"\nd,NULL\ne,$99.50\n',
  totals: 'item,x,y\na,1,2\nb,3,5\nGrand Total,4,7\n',
  sums: 'amount\n1.25\n2.5\n3.75\n',
};

process.chdir(tempFolder({ ...points, ...fields, ...others }));
const sc = new Context();
const notices: string[] = [];
sc.on((event) => event.type === 'notice' && notices.push(event.message));
test.after.always(() => sc.stop());

const told = (pattern: RegExp) => notices.some((notice) => pattern.test(notice));
const count = async (words: string) =>
  Number((await printedBy(spatial, sc, ['out', ...words.split(' ')])).split(' ')[1]);

test.serial('the names of the axes win over their order, in every form of table', async (t) => {
  for (const name of Object.keys(points)) t.is(await count(`rangejoinquery ${name} extents`), 1, name);
  for (const name of Object.keys(fields)) t.is(await count(`rangejoinquery lat-lon ${name}`), 1, name);
  t.is(await count('distancejoinquery both wkt 0.01'), 2);
  t.true(told(/Left out 1 row whose place is empty, NA or NULL/));
});

test.serial('a constant, and a file with no header, keep the order of the columns', async (t) => {
  t.is(await count('rangequery lat-lon 50,-6,51,-5'), 1);
  t.is(await count('rangequery lon-lat -6,50,-5,51'), 1);
  t.is(await count('distancequery wide 50.5,-5.5 0'), 1);
  t.is(await count('distancequery wide -5.5,50.5 0 --x Longitude --y Latitude'), 1);
  t.is(await count('distancejoinquery lat-lon bare 0'), 1);
  t.true(told(/bare does not name its axes/));
});

test.serial('flags name the columns of each file', async (t) => {
  await t.throwsAsync(count('rangejoinquery lon-lat unnamed'), { message: /--box.*"id","a"/ });
  t.is(await count('rangejoinquery lon-lat unnamed --box a,b,4,5'), 1);
  t.is(await count('distancejoinquery lon-lat unnamed 1 --with-x a --with-y d'), 1);
});

test.serial('--km measures on the globe', async (t) => {
  // London is 343.6 km from Paris.
  t.deepEqual(
    [await count('distancejoinquery towns towns 343 --km'), await count('distancejoinquery towns towns 344 --km')],
    [2, 4],
  );
  t.is(await count('distancequery towns 48.8566,2.3522 344 --km'), 2);
  t.is(await count('distancejoinquery seam seam 23 --km'), 4);
  await t.throwsAsync(count('distancequery off-globe 0,0 1 --km'), { message: /line 2: .*latitude from -90 to 90/ });
  await t.throwsAsync(count('distancequery seam 0,95 1 --km'), { message: /'0,95'.*latitude/ });
});

test.serial('what is not two corners of a rectangle is refused', async (t) => {
  await t.throwsAsync(count('rangejoinquery wkt triangle'), { message: /line 2: .*nor an upright rectangle/ });
  await t.throwsAsync(count('rangejoinquery wkt sizes'), { message: /width or height/ });
});

test.serial('a result shows the whole rows', async (t) => {
  await count('rangejoinquery wide compass --rows');
  t.is(readOutput('out0-rows'), '"a, b",50.5,-5.5\trye,51,50,-5,-6\n');
  const sql = 'select f.*, w.* from w, f where ST_Contains(f._c0, w._c0)';
  const printed = await printedBy(spatialSql, sc, ['--table', 'w=wide', '--table', 'f=extents', sql]);
  t.is(printed, '-6,-5,50,51\t"a, b",50.5,-5.5\n');
});

test.serial('bandjoin reads money, and leaves out missing values', async (t) => {
  t.is(await printedBy(bandjoin, sc, ['prices', 'price', '1', '--pairs', 'pairs']), '5\n');
  t.true(told(/Left out 2 rows whose price is/));
  t.regex(readOutput('pairs'), /^5\t99.5\t1\t99$/m);
});

test.serial('a row of totals does not count in silence', async (t) => {
  await count('rangequery totals 0,0,9,9');
  t.true(told(/totals, line 4 looks like a row of totals/));
  t.false(told(/is the sum of the others/));
  await printedBy(bandjoin, sc, ['sums', 'amount', '1']);
  t.true(told(/sums: the last amount is the sum of the others/));
});
