/**
 * Packing is synchronous where it can be, so that it sees the driver's variables at one instant. A step that needs
 * something loaded first throws this, and is run again when `until` has settled.
 */
export class Wait {
  constructor(readonly until: Promise<unknown>) {}
}
