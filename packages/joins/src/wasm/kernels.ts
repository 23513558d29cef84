import type { RecordJoinKernels } from '../similarity/record-join/kernels.ts';
import type { RidPairKernels } from '../similarity/rid-pairs/kernels.ts';
import type { TokenOrderingKernels } from '../similarity/token-ordering/kernels.ts';
import type { KernelExports } from './load.ts';

/** The address of a Buffer in the kernels' memory, or 0 for none. */
export type Handle = number;
/** WebAssembly gives a boolean as a number. */
export type Flag = 0 | 1;

/** The exports of kernels/join.wasm.ts, where each is explained. */
export interface Kernels extends KernelExports, TokenOrderingKernels, RidPairKernels, RecordJoinKernels {
  newBuffer(capacity: number): Handle;
  appendTo(buffer: Handle, bytes: number): number;
  startOf(buffer: Handle): number;
  sizeOf(buffer: Handle): number;
  clear(buffer: Handle): void;
  freeAll(): void;
  sortEntries(entries: number, count: number): void;
  openOutbox(capacity: number): Handle;
  outboxIsFull(): Flag;
  packParcel(parcel: Handle): number;
  parcelRows(): number;
  readNumber(at: number): number;
  writeNumber(to: number, value: number): number;
}
