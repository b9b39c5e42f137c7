// Keeps the records that are indexed by character in step with the matrix.
import type { Cell } from "../model/cells.js";
import { type Recoding, recodeCells } from "../model/columns.js";
import type { Character } from "../model/matrix.js";
import type { SimulatedCharacterFields, StreamRecord } from "../stream/records/index.js";

/** The records once only `kept` remain of the characters `before`. Clusters that are still there are of characters. */
export function withKeptCharacters(
  records: readonly StreamRecord[],
  before: readonly Character[],
  kept: readonly Character[],
): StreamRecord[] {
  const numbers = new Set(kept.map(({ number }) => number));
  const pick = <Value>(values: readonly Value[]): Value[] =>
    values.filter((_, position) => numbers.has(before[position]?.number));
  return records.flatMap((record): StreamRecord[] => {
    switch (record.type) {
      case "node":
      case "fossil":
        return [{ ...record, cells: pick(record.cells) }];
      case "change":
        return numbers.has(record.character) ? [record] : [];
      case "tree":
        return [record.weights === undefined ? record : { ...record, weights: pick(record.weights) }];
      case "cluster": {
        const { width: _width, medoid: _medoid, ...membership } = record;
        return numbers.has(Number(record.name)) ? [membership] : [];
      }
      default:
        return [record];
    }
  });
}

/** The records with their states renamed. A simulation's Q is indexed by the old states, so it goes unless all its rates are equal. */
export function withRecodedStates(
  records: readonly StreamRecord[],
  recodings: readonly (Recoding | undefined)[],
): StreamRecord[] {
  const byNumber = new Map(
    recodings.flatMap((recoding) => (recoding ? [[recoding.character.number, recoding]] : [])),
  );
  const recode = (number: number, cell: Cell): string => String(byNumber.get(number)?.cell(cell) ?? cell);
  return records.flatMap((record): StreamRecord[] => {
    switch (record.type) {
      case "node":
      case "fossil":
        return [{ ...record, cells: recodeCells(record.cells, recodings) }];
      case "change":
        return [
          { ...record, from: recode(record.character, record.from), to: recode(record.character, record.to) },
        ];
      case "character": {
        const { root } = record as SimulatedCharacterFields;
        return [
          typeof root === "string"
            ? Object.assign({ ...record }, { root: recode(record.number, root) })
            : record,
        ];
      }
      case "model":
        return record.model === "mk" &&
          new Set(record.q.flatMap((row, from) => row.toSpliced(from, 1))).size > 1
          ? []
          : [record];
      default:
        return [record];
    }
  });
}
