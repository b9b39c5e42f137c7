// Sends a problem to the threads in shared memory, since copying it with every short task would cost more than the task.
import { deserialize, serialize } from "node:v8";
import type { Problem } from "../search/problem.js";

export interface Parcel {
  key: string;
  bytes: Uint8Array;
}

const parcels = new WeakMap<Problem, Parcel>();
let lastOpened: Problem | undefined;

export function parcelOf(problem: Problem): Parcel {
  let parcel = parcels.get(problem);
  if (parcel === undefined) {
    const serialised = serialize(problem);
    parcel = { key: problem.key, bytes: new Uint8Array(new SharedArrayBuffer(serialised.length)) };
    parcel.bytes.set(serialised);
    parcels.set(problem, parcel);
  }
  return parcel;
}

export function opened({ key, bytes }: Parcel): Problem {
  if (lastOpened?.key !== key) lastOpened = deserialize(Buffer.from(bytes)) as Problem;
  return lastOpened;
}
