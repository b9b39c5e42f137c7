// Writes the methods of a dataset's analysis, for a paper.

import type { Study } from "../study.js";
import { sentence, series } from "../wording.js";
import { dataSentences } from "./data.js";
import {
  datingSentences,
  disparitySentences,
  distanceSentences,
  ordinationSentences,
} from "./morphospace.js";
import { bibliography } from "./references.js";
import { ancestorSentences, consensusSentences, searchSentences, supportSentences } from "./trees.js";

export interface Methods {
  paragraphs: string[];
  /** Just those that the paragraphs cite. */
  references: string[];
}

const PARAGRAPHS = [
  [dataSentences, searchSentences, consensusSentences, supportSentences],
  [datingSentences, ancestorSentences, distanceSentences, ordinationSentences, disparitySentences],
];

/** Speaks only of the stages whose results the dataset still holds. */
export function methodsOf(study: Study): Methods {
  const { cite, references } = bibliography();
  const paragraphs = PARAGRAPHS.map((writers) => writers.flatMap((write) => [...write(study, cite)])).filter(
    (sentences) => sentences.length > 0,
  );
  const { versions } = study;
  if (versions.length > 0) paragraphs.at(-1)?.push(`all analyses were run in mx ${series(versions)}`);
  return {
    paragraphs: paragraphs.map((sentences) => sentences.map(sentence).join(" ")),
    references: references(),
  };
}
