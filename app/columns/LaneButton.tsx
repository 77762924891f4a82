import { Eye, EyeOff } from "lucide-react";
import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { toggleLane } from "./columns.ts";

export function LaneButton(props: {
  series: Series;
  lanes: readonly Series[];
  tabIndex?: number;
}): ReactElement {
  const { series, lanes } = props;
  const hasLane = lanes.includes(series);
  return (
    <IconButton
      icon={hasLane ? Eye : EyeOff}
      label={`Lane for ${series.name}`}
      title={hasLane ? "Take off the chart" : "Add to the chart as a lane"}
      aria-pressed={hasLane}
      disabled={hasLane && lanes.length === 1}
      tabIndex={props.tabIndex}
      onClick={() => toggleLane(series.name)}
    />
  );
}
