// Tabulates distances and what is made from them.
import { DataError } from "../../../model/errors.js";
import { counted } from "../../../model/wording.js";
import { type Dataset, recordsOf } from "../../../stream/dataset.js";
import type { DistanceRecord } from "../../../stream/records/index.js";
import { eachRow, type Field, type Table, type TableSource } from "./table.js";

/** The distance rows, checked to be square: a filter that removes rows leaves their columns behind. */
export function squareDistances(dataset: Dataset): DistanceRecord[] {
  const rows = recordsOf(dataset, "distance");
  const odd = rows.find(({ values }) => values.length !== rows.length);
  if (odd === undefined) return rows;
  throw new DataError(
    `the distances of dataset "${dataset.header.name}" are not square: there are ${counted(rows.length, "row")}, ` +
      `but "${odd.name}" has ${counted(odd.values.length, "value")}`,
  );
}

function pairTable(
  { dataset, stacked }: TableSource,
  heading: string,
  valuesOf: (row: DistanceRecord) => Field[],
): Table {
  const rows = squareDistances(dataset);
  if (!stacked) {
    const columns = [rows[0].by ?? "taxon", ...rows.map(({ name }) => name)];
    return { columns, rows: eachRow(rows, (row) => [row.name as Field].concat(valuesOf(row))), plainFrom: 1 };
  }
  function* pairs(): Generator<Field[]> {
    for (const [from, row] of rows.entries()) {
      for (let to = from + 1; to < rows.length; to++) yield [row.name, rows[to].name, valuesOf(row)[to]];
    }
  }
  return { columns: ["from", "to", heading], rows: pairs() };
}

export function distanceTable(source: TableSource): Table {
  return pairTable(source, "distance", (row) => row.values);
}

export function comparableTable(source: TableSource): Table {
  return pairTable(source, "comparable", (row) => row.comparable ?? []);
}

export function fromTrueTable({ dataset }: TableSource): Table {
  const others = recordsOf(dataset, "distance").filter(
    (row) => row.fromTrue !== undefined && row.name !== "true",
  );
  return { columns: ["tree", "distance"], rows: others.map(({ name, fromTrue }) => [name, fromTrue]) };
}

export function removedTable({ dataset }: TableSource): Table {
  const removed = recordsOf(dataset, "trim").flatMap((record) => record.removed);
  return { columns: ["order", "name"], rows: removed.map((name, index) => [index + 1, name]) };
}

export function clusterTable({ dataset }: TableSource): Table {
  return {
    columns: ["name", "cluster", "width", "medoid"],
    rows: recordsOf(dataset, "cluster").map(({ name, cluster, width, medoid }) => [
      name,
      cluster,
      width,
      medoid,
    ]),
  };
}

export function silhouetteTable({ dataset }: TableSource): Table {
  return {
    columns: ["k", "width", "objective", "chosen"],
    rows: recordsOf(dataset, "silhouette").map(({ k, width, objective, chosen = false }) => [
      k,
      width,
      objective,
      chosen,
    ]),
  };
}

export function coordinateTable({ dataset, stacked }: TableSource): Table {
  const points = recordsOf(dataset, "coordinates");
  const clusterOf = new Map(recordsOf(dataset, "cluster").map(({ name, cluster }) => [name, cluster]));
  const clusterField = (name: string): Field[] => (clusterOf.size > 0 ? [clusterOf.get(name) ?? null] : []);
  const clusterColumn = clusterOf.size > 0 ? ["cluster"] : [];
  if (stacked) {
    const rows = points.flatMap(({ name, values }) =>
      values.map((value, axis) => [name, axis + 1, value, ...clusterField(name)]),
    );
    return { columns: ["name", "axis", "value", ...clusterColumn], rows };
  }
  return {
    columns: ["name", ...points[0].values.map((_, axis) => `axis${axis + 1}`), ...clusterColumn],
    rows: eachRow(points, ({ name, values }) => [name, ...values, ...clusterField(name)]),
    plainFrom: 1,
  };
}

export function eigenvalueTable({ dataset }: TableSource): Table {
  const { eigenvalues = [], shares } = recordsOf(dataset, "ordination").at(-1) ?? {};
  return {
    columns: ["axis", "eigenvalue", "share"],
    rows: eigenvalues.map((value, axis) => [axis + 1, value, shares?.[axis]]),
  };
}
