import { arg, job } from 'kindling';
import { readValues } from 'kindling/joins';
import { tableOptions } from 'kindling/tables';

export default job({
  about: 'Count the ordered pairs of rows, each row with itself too, whose values differ by less than WIDTH.',
  args: {
    input: arg.input({ about: 'a table: delimited text, JSON or Parquet' }),
    column: arg.text({ about: 'a column of numbers, by name or by number from 1' }),
    width: arg.number({ min: 0, about: 'two rows are a pair if abs(a - b) < WIDTH' }),
  },
  options: {
    pairs: arg.output({ name: 'OUTPUT', about: 'also save the pairs, as row<TAB>value<TAB>row<TAB>value' }),
    ...tableOptions,
  },
  async run(sc, { input, column, width, pairs: output, ...options }) {
    const listed = output !== undefined;
    const values = await sc.phase('reading', () => readValues(sc, input, column, { ...options, listed }));
    const pairs = values.bandJoin(width);
    console.log(`${await (listed ? pairs.saveAsTextFile(output) : pairs.count())}`);
  },
});
