import type { Slide } from 'kindling';
import type { JoinDescription, RankedTerms } from './join-description.ts';
import { fatesSlide, filtersSlides, funnelSlide, measureSlide, recordJoinSlide } from './pair-slides.ts';
import { groupsSlide, orderSlide, placesSlides, prefixSlide, questionSlide } from './record-slides.ts';
import { factsOf } from './sample-facts.ts';

/**
 * The slides that teach a similarity join from one of its runs, for a job's `lecture`. The job must have counted its
 * candidates in a funnel called `pairs`. `jobs/simjoin-textbook/lecture.ts` is an example.
 */
export async function joinLecture<R extends RankedTerms>(join: JoinDescription<R>): Promise<Slide[]> {
  const [first, second = first - 1] = join.sides;
  if (first < 1 || second < 1) return [];
  const facts = await factsOf(join);
  return [
    questionSlide(facts),
    measureSlide(facts),
    orderSlide(facts),
    prefixSlide(facts),
    ...placesSlides(facts),
    groupsSlide(facts),
    ...filtersSlides(facts),
    fatesSlide(facts),
    recordJoinSlide(facts),
    funnelSlide(facts),
  ];
}
