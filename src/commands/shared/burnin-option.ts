// The option that passes over the start of a Bayesian run.
import type { OptionSpecs } from "../../cli/options.js";

export const BURNIN_OPTION = {
  burnin: {
    kind: "number",
    min: 0,
    value: "N",
    describe:
      "Pass over the first N input trees of each file, or with N below 1, that share of them: 0.25 is the first quarter.",
  },
} as const satisfies OptionSpecs;
