// The kinds of task into which a search falls. A task's result depends on the task alone.
import { performAttack } from "./consensus/attack.js";
import { performCollapsing, performDissent, performSweep } from "./consensus/neighbours.js";
import { performPatrol } from "./consensus/patrol.js";
import { performDescription } from "./describe.js";
import { performEnumeration } from "./enumerate.js";
import { performStep } from "./step.js";
import type { Work } from "./work.js";

export const SEARCH_PERFORMERS = {
  step: performStep,
  enumeration: performEnumeration,
  dissent: performDissent,
  sweep: performSweep,
  collapsing: performCollapsing,
  attack: performAttack,
  patrol: performPatrol,
  description: performDescription,
};
type Performers = typeof SEARCH_PERFORMERS;

export type SearchTask = Parameters<Performers[keyof Performers]>[0];
export type Kind = SearchTask["kind"];
export type TaskOfKind<Of extends Kind> = Parameters<Performers[Of]>[0];
export type ResultOfKind<Of extends Kind> =
  ReturnType<Performers[Of]> extends Work<infer Result> ? Result : never;
