/** The picture of a model: its grid if it has one, and otherwise its diagram if it is small. */
import { range } from "../../common/data.js";
import type { Model } from "../../model/model.js";
import { diagramFigure, MOST_DRAWN_STATES } from "./diagram.js";
import type { GridLayout } from "./grid-layout.js";
import { heatFigures, type Heat } from "./heat-map.js";
import type { Markup } from "./markup.js";

const SIGNS = { right: "✓", possible: "?", wrong: "✗" };

/** A number and some marked actions for each state, drawn in whichever way suits the model. */
export function picture(
  model: Model,
  layout: GridLayout | undefined,
  heat: Heat,
): Markup | undefined {
  if (layout) return heatFigures(model, layout, heat);
  if (model.states.length > MOST_DRAWN_STATES) return undefined;
  return diagramFigure(model, {
    marks: range(model.states.length).flatMap((state) => heat.marks(state)),
    meanings: heat.meanings,
    signs: SIGNS,
    title: heat.title,
    amounts: (state) => [heat.text(state)],
  });
}
