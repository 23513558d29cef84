// Reads every cell of a table of ids and texts, or saves its JSON as Parquet.
import { arg, job } from 'kindling';
import { openTable } from 'kindling/tables';

export default job({
  args: { input: arg.input() },
  options: { toParquet: arg.output() },
  async run(sc, { input, toParquet }) {
    if (toParquet) return sc.jsonFile(input, { elements: true }).saveAsParquetFile(toParquet, { oneFile: true });
    const table = await openTable(sc, input);
    const selection = { cells: [table.named('text')], numbers: [table.named('id')] };
    console.log(await (await table.parse(selection, ({ cells, numbers }) => cells[0].length + numbers[0])).sum());
  },
});
