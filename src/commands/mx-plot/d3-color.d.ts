// The one function of d3-color that we use.
declare module "d3-color" {
  export function color(specifier: string): { opacity: number; formatHex(): string } | null;
}
