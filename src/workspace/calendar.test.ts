import { expect, test } from "vitest";
import { onNewCalendar } from "./calendar.ts";
import { Tab } from "./workspace.test-support.ts";

const hourOf = (row) => new Date(Date.UTC(2024, 0, 1, row)).toISOString().replace(".000", "");
const FILE = ["t,a", ...Array.from({ length: 96 }, (_, row) => `${hourOf(row)},${50 + (row % 7)}`)].join(
  "\n",
);

test("each change of calendar is one step and outlasts a reload, and a wrong one changes nothing", async () => {
  const tab = await Tab.start();
  await tab.open("a.csv", FILE);
  const time = async () => {
    await tab.workspace.settled();
    return tab.state.result.originals[0].time;
  };
  const events = [{ name: "Sale", dates: ["2024-01-02"] }];
  await Promise.all([
    tab.workspace.setCalendar({ zone: "Asia/Tokyo" }),
    tab.workspace.setCalendar({ events }),
  ]);
  expect(await tab.workspace.setCalendar({ holidayColumn: "b" })).toMatch(/no column "b"/);
  expect(tab.state.list.calendar).toEqual({ zone: "Asia/Tokyo", events });
  expect(tab.state.past).toHaveLength(2);
  await time();
  await tab.reload();
  expect((await time()).local[0]).toBe(540);
  expect((await time()).days.map(({ name }) => name)).toEqual(["Sale"]);

  tab.workspace.changeShown([{ type: "anchor", at: "2024-01-02T12:00", value: 99, reach: 0 }]);
  await tab.workspace.setCalendar({ zone: undefined, events: [] });
  expect((await time()).local).toBeUndefined();
  expect(tab.state.list.calendar).toBeUndefined();
  expect(tab.state.notice.message).toMatch(/other rows/);
  tab.state.notice.actions[0].run();
  await time();
  expect(tab.state.result.edited[0].values[27]).toBe(99);
});

test("a change of calendar is awaited from the start, and a span keeps its hours on the new clock", async () => {
  const tab = await Tab.start();
  await tab.open("a.csv", FILE);
  const [old] = tab.state.result.originals;
  void tab.workspace.setCalendar({ zone: "Asia/Tokyo" });
  expect(tab.state.tryingCalendar).toBe(true);
  await tab.workspace.settled();
  const [now] = tab.state.result.originals;
  expect(onNewCalendar({ first: 24, last: 47 }, old, now)).toEqual({ first: 15, last: 38 });
  expect(onNewCalendar({ first: 24, last: 95 }, old, now)).toEqual({ first: 15, last: 95 });
  expect(onNewCalendar({ first: 1, last: 2 }, old, now)).toBeNull();
});
