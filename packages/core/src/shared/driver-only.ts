/** What lives on the driver alone, and says what a task should use instead. */
export abstract class DriverOnly {
  /** @internal */
  abstract refusal(): [what: string, remedy: string];
}
