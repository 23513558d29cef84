/** Which way a key turns the page. A presenter's clicker sends PageDown and PageUp, or Space. */
export function directionOf({ key, shiftKey }: KeyboardEvent): number | undefined {
  return { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1, ' ': shiftKey ? -1 : 1 }[key];
}
