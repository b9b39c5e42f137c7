// What the library exports of ordination.
export { type Ordination, type OrdinationOptions, ordinate } from "./ordinate.js";
export { type Correction, type Pcoa, type PcoaOptions, pcoa } from "./pcoa.js";
export { type Tsne, type TsneOptions, tsne } from "./tsne.js";
