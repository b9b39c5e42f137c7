// What the library exports of reports.
export { makeReport, type ReportOptions } from "./report.js";
