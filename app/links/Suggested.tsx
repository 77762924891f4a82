import { type ReactElement, useEffect, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import type { EditOf } from "../../src/edits/registry.ts";
import { SEARCHED, type Suggestions, sampleOfColumns } from "../../src/model/link/suggest.ts";
import { formatList } from "../../src/phrases.ts";
import type { Attempt } from "../../src/workspace/failure.ts";
import { analyst } from "../browser/analyst.ts";
import { memoize } from "../memoize.ts";
import { useWorkspace } from "../workspace.ts";
import { relate } from "./Card.tsx";

const MAX_RULES = 6;
const CLOSE = 0.6;

const search = memoize((focus: Series, all: readonly Series[]) =>
  analyst().suggest(sampleOfColumns(all, all.indexOf(focus))),
);

/** Null while the search runs. A table that can be searched whole is searched once, whichever column is edited. */
function useSuggestions(all: readonly Series[], index: number): Attempt<Suggestions> | null {
  const focus = all[all.length > SEARCHED.columns ? index : 0];
  const [found, setFound] = useState<{ focus: Series; outcome: Attempt<Suggestions> } | null>(null);
  useEffect(() => {
    let wanted = true;
    void search(focus, all).then((outcome) => wanted && setFound({ focus, outcome }));
    return () => {
      wanted = false;
    };
  }, [all, focus]);
  return found?.focus === focus ? found.outcome : null;
}

/** The rules and links that the data suggest, less those that `links` already cover. */
export function Suggested({
  index,
  links,
}: {
  index: number;
  links: readonly EditOf<"link">[];
}): ReactElement {
  const all = useWorkspace(({ file }) => file?.table.series) ?? [];
  const outcome = useSuggestions(all, index);
  if (!outcome) return <p className="quiet">Looking for columns that move together…</p>;
  if (outcome.failure)
    return <p className="warning">The search for links failed. You can still choose your own.</p>;
  const isNew = (among: typeof links, columns: readonly string[]): boolean =>
    !among.some((link) => columns.every((name) => link.columns.includes(name)));
  const following = links.filter(({ follow }) => follow !== false);
  const rules = outcome.value.rules.filter(({ columns }) => isNew(links, columns)).slice(0, MAX_RULES);
  const groups = outcome.value.links.filter(({ columns }) => isNew(following, columns));
  const offer = (verb: string, title: string, why: string, columns: readonly string[], follow?: false) => {
    const link = (): void => relate({ type: "link", columns: [...columns], follow });
    return (
      <li key={`${title} ${columns}`}>
        <span>
          {title} <small>{why}</small>
        </span>
        <button type="button" aria-label={`${verb} ${title}`} onClick={link}>
          {verb}
        </button>
      </li>
    );
  };
  return (
    <>
      {rules.length + groups.length + links.length === 0 && (
        <p className="quiet">No columns clearly move together.</p>
      )}
      {rules.length + groups.length > 0 && (
        <ul className="suggestions" aria-label="Found in your data">
          {rules.map(({ text, columns }) => offer("Keep", text, "A rule of this file", columns, false))}
          {groups.map(({ columns, strength }) =>
            offer(
              "Link",
              formatList(columns),
              `Move together ${strength > CLOSE ? "closely" : "loosely"}`,
              columns,
            ),
          )}
        </ul>
      )}
      {all.length > SEARCHED.columns && (
        <p className="quiet">Only the {SEARCHED.columns} columns nearest to this one were searched.</p>
      )}
    </>
  );
}
