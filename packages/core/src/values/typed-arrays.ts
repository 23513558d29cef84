type TypedArrayClass = new (buffer: ArrayBufferLike, offset: number, length: number) => ArrayBufferView;

const CLASSES: Record<string, unknown> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
  Buffer,
};

/** The name of a built-in view's class, or undefined for anything else. */
export function viewClassOf(value: unknown): string | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const { name } = value.constructor;
  return CLASSES[name] === value.constructor ? name : undefined;
}

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** The same memory, seen as the named class. The bytes must be aligned for it. */
export function viewAs(className: string, bytes: Uint8Array): ArrayBufferView {
  if (className === 'Buffer') return bytesOf(bytes);
  const View = CLASSES[className] as TypedArrayClass & { BYTES_PER_ELEMENT?: number };
  return new View(bytes.buffer, bytes.byteOffset, bytes.length / (View.BYTES_PER_ELEMENT ?? 1));
}

export function copyAs(className: string, bytes: Uint8Array): ArrayBufferView {
  return viewAs(className, new Uint8Array(bytes));
}
