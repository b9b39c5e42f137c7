// The exports of splicing, which docs/contributing/kernel.md explains.
import { allocateAssembly } from "./assemble";
import { allocateClades, beginNoting } from "./clades";
import { allocateDrafts, forgetDrafts } from "./drafts";
import { allocateForks } from "./forks";
import { allocateRevision } from "./revise";
import { allocateTangent } from "./tangent";

export { assembleRival, assembleUnseen, forgetSeen, markSeen } from "./assemble";
export { endCollecting } from "./clades";
export { offerTree } from "./drafts";
export { beginRevising, reviseAll } from "./revise";
export { leaveTangent, useTangent } from "./tangent";

/** Give room for all the tips and more, or else for none: splicing then finds nothing. */
export function allocateSplicing(mostClades: i32): void {
  allocateClades(mostClades);
  allocateForks();
  allocateDrafts();
  allocateRevision();
  allocateAssembly();
  allocateTangent();
}

/** Forgets all clades. Until `endCollecting`, every tree that a swap or a drift passes through adds its own. */
export function beginCollecting(): void {
  beginNoting();
  forgetDrafts();
}
