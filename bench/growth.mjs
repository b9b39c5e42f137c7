// One random addition and TBR on simulated matrices of growing size: the whole process, on one thread.
import { simulation } from "./matrices.mjs";
import { measure, measureWithMemory, report } from "./measure.mjs";

const SIZES = [
  ...[100, 300, 1000, 3000].map((taxa) => [taxa, 2000]),
  ...[200, 20_000].map((characters) => [300, characters]),
];

export function run() {
  for (const [taxa, characters] of SIZES) {
    measure(`${simulation(taxa, characters)} > grown.ndjson`);
    const { seconds, megabytes } = measureWithMemory(
      "mx-search --threads 1 --seed 1 --replicates 1 --ratchet 0 --stop-at-peak grown.ndjson > /dev/null",
    );
    const hasTargets = taxa === 1000;
    report(`${taxa} taxa × ${characters} characters`, seconds, "s", { atMost: hasTargets ? 10 : undefined });
    report("  peak memory", megabytes, "MB", { atMost: hasTargets ? 400 : undefined });
    if (!hasTargets) continue;
    const gathering = measureWithMemory(
      "mx-search --threads 1 --seed 1 --replicates 1 --ratchet 0 grown.ndjson > /dev/null",
    );
    report("  with the equally short trees gathered", gathering.seconds, "s", { atMost: 10 });
    report("  peak memory", gathering.megabytes, "MB", { atMost: 400 });
  }
}
