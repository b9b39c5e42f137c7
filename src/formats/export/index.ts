export { formatTreesAsNewick, formatTreesAsNexus } from "./trees.js";
