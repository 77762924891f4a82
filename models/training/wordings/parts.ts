/** Phrases from which further notes are put together. Model-labelled. */
import { kinds } from "./kinds.ts";

/** Things that happen to a business, after its name: to us they are a blow, to a rival a boost. */
export const MISFORTUNES = kinds(`
is shut for repairs|closes for refurbishment|is temporarily closed
goes out of business|closes down for good|leaves town
has run out of stock|cannot deliver|has empty shelves
raises prices|gets much dearer|adds a surcharge
is hit by a strike|has no staff|cuts opening hours
had a fire|is flooded|lost power
gets awful reviews|is in trouble|has quality problems
is fined by the regulator|loses its licence|is being sued by customers
has been burgled|has a leaking roof and is half shut|is hidden behind roadworks
drops its best-selling line|ends its loyalty scheme|stops advertising`);

export const FORTUNES = kinds(`
opens a new store nearby|expands into the area|opens a big outlet
slashes prices|starts a huge sale|offers deep discounts
launches an ad campaign|is all over the media|gets rave reviews
brings out a better product|launches a new range|upgrades its service
reopens|extends opening hours|is back in stock
signs a famous brand|gets an exclusive on the new model|hires a star chef
starts a loyalty scheme|gives away free gifts|offers a price guarantee`);

export const RIVALS = [
  "a competitor",
  "our main rival",
  "the shop across the road",
  "the competition",
  "a rival chain",
  "the other supplier in town",
  "a competing brand",
];
export const OURSELVES = ["our shop", "our company", "our store", "the business", "our own site"];

/** More of these is good for the series, and more of the next is bad. */
export const HELPS = [
  "demand",
  "sales",
  "footfall",
  "bookings",
  "orders",
  "traffic",
  "visitor numbers",
  "usage",
  "consumption",
  "volume",
  "output",
  "readings",
  "flow",
  "load",
  "the level",
  "attendance",
  "the ad budget",
  "discounts",
  "capacity",
  "tourism",
  "interest",
  "subsidies",
  "cases",
  "production",
];
export const HINDRANCES = [
  "prices",
  "our fees",
  "the ticket price",
  "fares",
  "sales tax",
  "competition",
  "waiting times",
  "unemployment",
  "interest rates",
  "the subscription price",
  "crime in the area",
  "prices by 10%",
];
export const RISES = [
  "going up",
  "will rise",
  "to increase",
  "should be higher",
  "jumped",
  "set to climb",
  "surging",
  "raised",
  "above normal",
  "growing",
  "very high",
  "boosted",
];
export const FALLS = [
  "going down",
  "will fall",
  "to decrease",
  "should be lower",
  "dropped",
  "set to slide",
  "collapsing",
  "cut",
  "below normal",
  "shrinking",
  "very low",
  "reduced",
];

export const UPWARD_WORDS = [
  "expect it to be busy",
  "more customers than usual",
  "a rush is likely",
  "queues out of the door",
  "a bumper period",
  "should bring in extra people",
  "packed",
  "good for trade",
  "a spike",
  "record highs",
  "draws crowds",
  "attracts new buyers",
];
export const DOWNWARD_WORDS = [
  "expect it to be quiet",
  "fewer customers than usual",
  "a slump is likely",
  "hardly anyone about",
  "a slow period",
  "will keep people away",
  "dead",
  "bad for trade",
  "a dip",
  "record lows",
  "scares off shoppers",
  "hard to reach us",
];

export const CALMS = kinds(`
demand will be steadier|less volatile than usual|fluctuations should calm down
peak shaving starts|load is smoothed out|a battery evens out the peaks
appointments spread visits evenly|flat profile expected|smaller swings`);

export const CLOSURES = kinds(`
the whole site is shut down|complete shutdown|we stop trading altogether
the plant stands idle|all operations suspended|doors locked, nobody in`);

export const WITHDRAWALS = [
  "#: cancelled",
  "# has been called off",
  "# is not happening",
  "no longer expected: #",
  "# was a false alarm",
  "# did not go ahead",
  "# postponed indefinitely",
  "#, but it will not affect us",
  "rumour of # is untrue",
  "forget about #",
  "# fell through",
  "# never happened",
  "there will be no #",
  "# was averted",
  "#, no impact expected",
  "scrapped: #",
  "turns out # is not true",
  "# will not take place after all",
  "they have abandoned the plan for #",
  "ignore my earlier note about #",
  "we did not get #",
  "# is off",
  "# has been ruled out",
  "# won't happen",
  "no sign of # after all",
  "# was dropped",
  "# has been shelved",
  "# isn't going ahead",
];
export const FRAMES = [
  "#",
  "#",
  "#",
  "heads up: #",
  "note that #",
  "# is confirmed",
  "we heard: #",
  "FYI #",
  "#, according to the manager",
  "plan for #",
  "because of #",
  "# this time",
];
export const STRONG = ["huge: #", "#, a massive effect", "major news, #", "#, dramatic"];
export const MILD = ["#, a slight effect", "minor: #", "#, only a little", "#, modest"];
