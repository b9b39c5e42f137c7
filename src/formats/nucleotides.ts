// The IUPAC codes for sets of bases, which readers expand and writers restore.

export const BASES_OF_CODE: ReadonlyMap<string, string> = new Map(
  "R=AG Y=CT M=AC K=GT S=CG W=AT H=ACT B=CGT V=ACG D=AGT N=ACGT"
    .split(" ")
    .map((pair) => pair.split("=") as [string, string]),
);

const CODE_OF_BASES = new Map([...BASES_OF_CODE].map(([code, bases]) => [bases, code]));

/** The one letter for these bases of DNA or RNA, if there is one. */
export function nucleotideCode(bases: readonly string[]): string | undefined {
  return CODE_OF_BASES.get(bases.toSorted().join("").replace("U", "T"));
}
