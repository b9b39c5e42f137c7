// mx-plot: draws a stream's results.
import { defineCommand } from "../../cli/command.js";
import { readInputFile } from "../../cli/input.js";
import type { Reporter } from "../../model/reporter.js";
import { chooseDataset, type DatasetChoice } from "../../plot/choose.js";
import { criterionOf } from "../shared/criterion-options.js";
import { readGroups } from "../shared/taxon-tables.js";
import { figureWanted, refuseForData, refuseForFigure, refuseForFormat } from "./applicable.js";
import { OPTIONS } from "./flags.js";
import { MANUAL } from "./manual.js";
import { figureFormat, parseAxes, parseColours, parseSupportKinds, terminalColumns } from "./options.js";

function tellOfChoice(
  { dataset, rivals, replicates }: DatasetChoice,
  isPooled: boolean,
  reporter: Reporter,
): void {
  const { name } = dataset.header;
  if (isPooled && replicates.length > 1) {
    const among = replicates.length < rivals ? `, of ${rivals} datasets` : "";
    reporter.notice(
      `pooling the ${replicates.length} replicates of "${name}"${among}; --dataset N draws one dataset`,
    );
  } else if (rivals > 1)
    reporter.notice(`drawing "${name}", the first of ${rivals} datasets; --dataset N draws another`);
}

export default defineCommand({
  name: "mx-plot",
  ...MANUAL,
  options: OPTIONS,
  async run(context) {
    const { options, output, reporter } = context;
    const format = figureFormat(options.to, output);
    refuseForFormat(context, format);
    if (options.what !== undefined) refuseForFigure(context, options.what, format);
    const lists = {
      axes: parseAxes(options.axes),
      showSupport: parseSupportKinds(options.showSupport),
      colours: parseColours(options.colour),
      groups: await readGroups(options.groups, options.groupColumn),
    };
    const fallbackFont =
      options.fallbackFont === undefined ? undefined : (await readInputFile(options.fallbackFont)).bytes;
    const choice = await chooseDataset(context.datasets(), options.dataset);
    const { dataset, replicates: pool } = choice;
    const what = figureWanted(context, dataset, format);
    tellOfChoice(choice, what === "disparity", reporter);
    refuseForFigure(context, what, format);
    refuseForData(context, what, dataset);

    const criterion = criterionOf({ gap: options.gap, continuous: options.continuous }, dataset);
    const reconstruct = context.given("gap") || context.given("continuous");
    const request = { ...options, ...lists, what, pool, criterion, reconstruct };
    const { drawFigure, drawTextTree, toPdf, toPng, toSvg } = await import("../../plot/index.js");
    if (format === "text")
      return output.write(drawTextTree(dataset, { ...request, columns: terminalColumns(output) }, reporter));
    const figure = await drawFigure(dataset, request, reporter);
    const render = { svg: toSvg, png: toPng, pdf: toPdf }[format];
    output.write(await render(figure, { ...options, fallbackFont }, reporter));
    if (output.path !== undefined) reporter.notice(`drew the ${what} in ${output.path}`);
  },
});
