// What the kernel of distances exports. It shares nothing with that of parsimony, and its caller lays out the memory.
export { writeDecimals } from "./decimals";
export { addLargest, addSizes, addSquares, addSums } from "./differences";

/** The first address that the caller may use. */
export function firstFree(): usize {
  return __heap_base;
}
