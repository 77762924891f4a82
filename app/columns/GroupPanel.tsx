import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { grouped } from "../../src/phrases.ts";
import { groupBehind, type ShownGroup } from "../../src/workspace/groups/curve.ts";
import { doubtsAbout } from "../../src/workspace/groups/doubts.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Check } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { memoize } from "../memoize.ts";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { workspace } from "../workspace.ts";
import { paintMembers } from "./paint-members.ts";

const doubtsIn = memoize(doubtsAbout);

/** What the selected group is. A `brief` one stands above an edit's own fields. */
export default function GroupPanel({ series, brief }: { series: Series; brief: boolean }): ReactElement {
  const group = groupBehind(series) as ShownGroup;
  const doubts = usePaced(workspace, ({ result }) => doubtsIn(result, group).join(" "));
  const stacked = useView((view) => view.members !== null);
  const each = useView((view) => view.each);
  return (
    <section aria-label="Group">
      <h2>
        {group.odd ? "Several series" : series.name}
        <small>{grouped(group.members.length)} series</small>
      </h2>
      {doubts && <p className="warning">{doubts}</p>}
      {!group.odd && (
        <div className="buttons">
          <Check
            label="Show members"
            title="Stack them beneath their sum"
            checked={stacked}
            onChange={(on) => useView.setState({ members: on ? paintMembers : null })}
          />
          {!brief && (
            <Check
              label="For each series"
              title="Totals, limits, offsets and trends that you type are for each series, and not for their sum"
              checked={each}
              onChange={(on) => useView.setState({ each: on })}
            />
          )}
          {!brief && (
            <ActionButton
              look="labelled"
              action={ACTIONS.check}
              hint="Find spikes, stuck values, jumps and gaps in every column"
            />
          )}
        </div>
      )}
    </section>
  );
}
