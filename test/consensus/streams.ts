// Streams as mx-search and mx-boot write them.
import { formatNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { isInShard } from "../../src/model/shard.js";
import { matrixFromRows, randomTree, streamOf } from "../support/samples.js";

const NAMES = [..."abcde"];

export function dataset(records, { name = "sample", cell = "0" } = {}) {
  const matrix = matrixFromRows(Object.fromEntries(NAMES.map((taxon) => [taxon, `${cell} 1`])));
  return streamOf(matrix, records).replace('"name":"sample"', `"name":"${name}"`);
}

export function trees(role, newicks, fields = {}) {
  return newicks.map((newick) => ({ type: "tree", role, newick, ...fields }));
}

export function search(newicks = ["(a,(b,(c,(d,e))));"], settings = {}) {
  const { score = 5, seed = 1, options = {}, shard, tree } = settings;
  const found = { score, hits: 2, trees: newicks.length, bufferFull: false, ...settings.result };
  const result = newicks.length > 0 ? found : undefined;
  return [
    ...trees("best", newicks, { score, ...tree }),
    { type: "run", tool: "mx-search", version: "0.1.0", seed, options, shard, result },
  ];
}

export function boot({ replicates = 7, seed = 1, method = "bootstrap", shard } = {}) {
  const numbers = Array.from({ length: replicates }, (_, position) => position + 1);
  return [
    { type: "run", tool: "mx-boot", version: "0.1.0", seed, options: { replicates, method }, shard },
    ...numbers
      .filter((replicate) => isInShard(replicate, shard))
      .map((replicate) => {
        const newick = formatNewick(randomTree(NAMES, randomFor(seed, replicate)));
        return { type: "tree", role: "replicate", newick, replicate };
      }),
  ];
}

export function shardsOf(count) {
  return Array.from({ length: count }, (_, position) => ({ index: position + 1, count }));
}

export function bootShard(index, count, settings = {}, naming = {}) {
  return dataset([...search(), ...boot({ ...settings, shard: { index, count } })], naming);
}
