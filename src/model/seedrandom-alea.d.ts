// The one generator that we use, without the start-up cost of seedrandom's index.
declare module "seedrandom/lib/alea.js" {
  function alea(seed: string): () => number;
  export = alea;
}
