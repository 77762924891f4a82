import type { Layout, LayoutAxis } from "plotly.js";
import Plotly from "plotly.js-basic-dist-min";
import { type ReactElement, useEffect, useRef } from "react";
import type { Comparison } from "../../src/model/realism/diagnostics.ts";
import { currentPalette } from "../chart/paint/palette.ts";
import { useView } from "../view.ts";

interface Props {
  readonly title: string;
  readonly caption: string;
  readonly pair: Comparison;
  readonly xAxis?: Partial<LayoutAxis>;
  readonly yAxis?: Partial<LayoutAxis>;
  readonly stepped?: boolean;
}

/** Only numbers and our own labels reach Plotly, which would read tags in a column's name. */
export function Plot({ title, caption, pair, xAxis, yAxis, stepped }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const dark = useView((theme) => theme.dark);
  // The palette follows `dark`, and the axes follow `pair`.
  useEffect(() => {
    const plot = element.current;
    if (!plot) return;
    const { original, curve, muted, grid, surface, text } = currentPalette();
    const axis = { gridcolor: grid, zeroline: false, fixedrange: true, automargin: true, nticks: 6 };
    const line = (name: string, y: readonly number[], color: string, width: number) => ({
      name,
      x: [...pair.x],
      y: [...y],
      mode: "lines" as const,
      connectgaps: true,
      line: { color, width, shape: stepped ? ("hvh" as const) : ("linear" as const) },
    });
    const draw = (): void => {
      const layout: Partial<Layout> = {
        width: plot.clientWidth,
        height: plot.clientHeight,
        margin: { l: 30, r: 6, t: 4, b: 20 },
        font: { family: getComputedStyle(plot).fontFamily, size: 10.5, color: muted },
        paper_bgcolor: surface,
        plot_bgcolor: surface,
        showlegend: false,
        hovermode: "x",
        hoverlabel: { bgcolor: surface, font: { color: text } },
        xaxis: { ...axis, ...xAxis },
        yaxis: { ...axis, hoverformat: ".4~r", ...yAxis },
      };
      const lines = [line("Before", pair.before, original, 3), line("After", pair.after, curve, 1.5)];
      void Plotly.react(plot, lines, layout, { displayModeBar: false });
    };
    const observer = new ResizeObserver(draw);
    observer.observe(plot);
    return () => observer.disconnect();
  }, [pair, dark, stepped]);
  useEffect(() => {
    const plot = element.current;
    return () => void (plot && Plotly.purge(plot));
  }, []);
  return (
    <figure>
      <figcaption>
        {title} <small>{caption}</small>
      </figcaption>
      <div ref={element} role="img" aria-label={`${title}, before and after`} />
    </figure>
  );
}
