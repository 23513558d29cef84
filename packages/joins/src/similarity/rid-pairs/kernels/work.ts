// Work is counted in bytes of members that were compared. The join pauses every few milliseconds, which bounds the
// pairs that wait, and lets V8 swap in its optimised code.

const WORK_PER_CALL: u32 = 1 << 23;

let work: u32 = 0;
let workBefore = 0.0;

export function forgetWork(): void {
  work = 0;
  workBefore = 0;
}

@inline export function resumeWork(): void {
  workBefore += work;
  work = 0;
}

@inline export function addWork(bytes: u32): void {
  work += bytes;
}

@inline export function hasWorkLeft(): bool {
  return work < WORK_PER_CALL;
}

@inline export function workSoFar(): f64 {
  return workBefore + work;
}
