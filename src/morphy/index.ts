// What the library exports of Morphy sessions.
export type { Host as MorphyHost } from "./host.js";
export { runScript as runMorphyScript } from "./run-script.js";
export { MorphySession } from "./session.js";
