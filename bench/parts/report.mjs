// mx-report on 500 taxa and 1,000 characters, with every section that grows with them, and on many datasets.
import { measure } from "../measure.mjs";
import { report, time } from "../report.mjs";

const ANALYSIS = [
  "mx-sim --seed 1 --tips 500 --characters 1000 --missing-share 0.3 --no-ancestors",
  "mx-search --seed 1 --replicates 1 --ratchet 0 --max-trees 100 --no-challenge",
  "mx-boot --seed 1 --replicates 10 --start input",
  "mx-consensus | mx-anc --common | mx-dist | mx-trim | mx-ord | mx-cluster",
].join(" | ");

export function run() {
  measure(`${ANALYSIS} > large.ndjson`);
  time("Report, 500 × 1,000", "mx-report large.ndjson -o large.html", { atMost: 5 });
  report("Its size", Number(measure("wc -c < large.html").stdout) / 1e6, "MB", { atMost: 10 });
  measure(
    "mx-sim --seed 1 --tips 12 --characters 50 --replicates 1000 | mx-search --seed 1 --effort quick > many.ndjson",
  );
  time("Summary of 1,000 datasets", "mx-report many.ndjson -o many.html");
}
