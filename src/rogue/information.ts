// Measures the phylogenetic information in a split, in bits (Smith 2022).

export class SplitInformation {
  /** By number of tips, log2 of the number of rooted binary trees, (2n − 3)!!. */
  private readonly rooted: Float64Array;

  constructor(mostTaxa: number) {
    this.rooted = new Float64Array(mostTaxa + 1);
    for (let tips = 2; tips <= mostTaxa; tips++)
      this.rooted[tips] = this.rooted[tips - 1] + Math.log2(2 * tips - 3);
  }

  /** Of a split of `a` taxa from `b` that is in the given share of the trees. */
  bits(a: number, b: number, share: number): number {
    if (a < 2 || b < 2) return 0;
    const certain = this.rooted[a + b - 1] - this.rooted[a] - this.rooted[b];
    if (share === 1) return certain;
    const chance = Math.exp(-certain * Math.LN2);
    return share * (certain + Math.log2(share)) + (1 - share) * Math.log2((1 - share) / (1 - chance));
  }

  /** The most that a consensus of so many taxa can hold. No tree has more even splits than a ladder. */
  most(taxa: number): number {
    let sum = 0;
    for (let a = 2; a <= taxa - 2; a++) sum += this.bits(a, taxa - a, 1);
    return sum;
  }
}
