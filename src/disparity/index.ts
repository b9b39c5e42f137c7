// What the library exports of disparity.
export type { Membership } from "../model/groups.js";
export { poolDisparity } from "../stream/pool-disparity.js";
export { type DisparityOptions, type MeasuredDisparity, measureDisparity } from "./dataset-disparity.js";
export type { DisparityMetric } from "./metrics.js";
