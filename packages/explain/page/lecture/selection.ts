/** The labels of the points that are lit, which last from slide to slide. */
export interface Selection {
  lit: string[];
  light(labels: string[]): void;
}

/** The attributes of an element that lights these points, on a click or on Enter. */
export function pickable(labels: string[], { light }: Selection): Record<string, number | ((event: Event) => void)> {
  return {
    tabindex: 0,
    onclick: () => light(labels),
    onkeydown: (event) => void ((event as KeyboardEvent).key === 'Enter' && light(labels)),
  };
}
