export { formatNewick, parseNewick } from "./formats/newick.js";
export * from "./model/index.js";
export * from "./stream/index.js";
