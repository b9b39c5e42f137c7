// Counts the patrols against a consensus, and says from their luck how many more are due, and from where.
import type { Gathering } from "./gathering.js";
import type { PatrolResult } from "./patrol.js";
import type { Siege } from "./siege.js";

/** What is sought may lie next to a shortest tree, next to a longer one, or far from any tree known. */
export type Start = "shortest" | "witness" | "near miss" | "new";

/** The patrols go on until this many times as many have been made as when a group last fell. */
const CALM = 1.5;
/** Their limit is at least this many times the number for several islands. */
const MOST_GROWTH = 3;
/** Rare corners of an island come from taxa that wander. A consensus that lacks this share of its groups has plenty. */
const LOOSE_SHARE = 0.4;
/** Of the patrols from new trees, the shares that reach the best score where that is hard, and where it is easy. */
const HIT_SHARES = { hard: 0.1, easy: 0.55 };

/** New trees teach little where they end short of any island, or mostly on the commonest. Large ones are dear. */
const STARTS: Record<"hard" | "large" | "fair" | "easy", Start[]> = {
  hard: ["shortest", "near miss", "shortest", "new", "shortest", "near miss"],
  large: ["new", "shortest", "new", "near miss", "shortest"],
  fair: ["new", "new", "shortest", "new", "new", "new", "near miss", "new"],
  easy: ["new", "new", "shortest"],
};

export class PatrolCount {
  sent = 0;
  back = 0;
  private atLastFall = 0;
  /** Of those that are back: the ones from new trees, and how they reached the best score. */
  private anew = 0;
  private readonly hits = { swapping: 0, shaking: 0 };

  constructor(private readonly siege: Siege) {}

  /** In all, given what is known of the islands. */
  due({ islands, isListed, survey }: Gathering): number {
    const { oneIsland, several, unlisted } = this.siege.patrols;
    // Where patrols cannot find the islands, more of them would not help.
    const looseness =
      isListed || this.terrain === "hard" ? 0 : Math.min(1, survey.unresolvedShare / LOOSE_SHARE);
    const usual = islands <= 1 ? oneIsland : several + looseness * (unlisted - several);
    return Math.min(this.most, Math.max(usual, CALM * this.atLastFall));
  }

  /** They reached their limit while groups were still falling, or could not find the islands by themselves. */
  isUnsettled(islands: number): boolean {
    return CALM * this.atLastFall > this.most || (this.terrain === "hard" && islands > 1);
  }

  send(): Start {
    const starts = STARTS[this.terrain];
    return starts[this.sent++ % starts.length];
  }

  receive(start: Start, { hit }: PatrolResult): void {
    this.back++;
    if (start !== "new") return;
    this.anew++;
    if (hit !== undefined) this.hits[hit]++;
  }

  noteFall(): void {
    this.atLastFall = this.back;
  }

  private get most(): number {
    const { several, unlisted } = this.siege.patrols;
    return Math.max(MOST_GROWTH * several, CALM * unlisted);
  }

  private get terrain(): keyof typeof STARTS {
    const { anew } = this;
    const { swapping, shaking } = this.hits;
    const hits = swapping + shaking;
    if (hits + 1 < HIT_SHARES.hard * anew || (hits === 0 && this.siege.expectsNoHits)) return "hard";
    if (!this.siege.isSmall) return "large";
    // Where swapping alone will do, new trees cost too little to be worth sparing.
    return hits > HIT_SHARES.easy * anew && swapping <= HIT_SHARES.easy * anew ? "easy" : "fair";
  }
}
