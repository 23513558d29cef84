// The median load time of each page of a site, seven in ten of whose visits are to the home page.
import { job } from 'kindling';

export default job({
  async run(sc) {
    const medians = await sc
      .range(0, 1000)
      .map((visit): [string, number] => [visit % 10 < 7 ? 'home' : `page${visit % 17}`, visit % 97])
      .groupByKey()
      .mapValues((times) => times.sort((a, b) => a - b)[times.length >> 1])
      .collectAsMap();
    console.log(medians.get('home'));
  },
});
