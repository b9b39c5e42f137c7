// Divides replicates among the shards of an analysis.

/** Share `index` (from 1) of `count`. */
export interface Shard {
  index: number;
  count: number;
}

/** Replicates count from 1 and are dealt to the shards in turn, so a share does not depend on the total. */
export function isInShard(replicate: number, shard: Shard | undefined): boolean {
  return shard === undefined || (replicate - 1) % shard.count === shard.index - 1;
}
