const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** What planners call the thing that a series counts, in the singular. */
const MEASURES = wordSet(`
  sale demand visitor visit customer guest order unit item traffic footfall volume revenue turnover taking
  booking load consumption usage output production passenger attendance people call ticket user shopper
  trade business number figure value level it series forecast piece ridership rider trip view download
  signup transaction admission arrival shipment throughput kwh mwh kw mw tonne litre euro dollar pound`);
/** Other things that rise and fall by amounts. */
const OTHER_QUANTITIES = wordSet(`
  price pricing cost wage pay salary tax vat rent fee fare tariff duty rate inflation discount margin budget
  spend spending staff staffing headcount temperature humidity rain rainfall fuel petrol diesel share
  interest chance probability risk hour space stock inventory charge commission off voucher point size`);
const OTHER_OWNERS = wordSet(`
  competitor rival their its his her neighbour neighbor supplier industry market other another nearby
  neighbouring competing`);
/** Events that may head their own effect, as in "promotion +15%". */
const EVENTS = wordSet(`
  promotion promo campaign festival holiday strike heatwave storm event concert launch fair conference match
  roadwork outage snow weather effect impact`);
const PREMISES = wordSet(`
  we shop store site office plant factory museum restaurant cafe business branch warehouse venue outlet
  premise facility everything clinic hotel gallery`);
const PREMISES_WORDS = wordSet(
  "the our whole entire all full total complete annual planned temporary permanent a",
);
/** Words after which an amount is the event's effect. */
const EFFECT_VERBS = wordSet(`
  expect expecting anticipate assume predict bring bringing brought mean meaning give giving cause causing
  see seeing get sell selling we`);
const FILLERS = wordSet(`
  a an the our be been being is are was were will would should could may might must shall to of by at for go
  goes going went gone has have had expected likely set due about around roughly approximately approx nearly
  almost some maybe perhaps probably possibly just only another then also still now gradually steadily
  slowly sharply suddenly temporarily permanently completely fully stay stays remain remains run runs
  running keep kept hold held make daily weekly monthly hourly overall plan there ll re s with`);
const LINKS = wordSet(`
  than in on at for from to due during over as because with and or but so after before while when until till
  compared versus vs per each a every all overall expected likely thanks owing if then again across
  gradually steadily slowly permanently temporarily completely entirely is are will should normal usual
  altogether only too also yearly quarterly daily weekly monthly hourly`);

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\d%]+/gu) ?? [];
}

function isIn(set: ReadonlySet<string>, word: string | undefined): boolean {
  return word !== undefined && (set.has(word) || set.has(word.replace(/s$/, "")));
}

/** The words on either side of an amount, within its clause, and the clause before. */
export interface Surroundings {
  readonly before: string;
  readonly after: string;
  readonly earlier: string;
}

/** Judges whether words speak of the series. What it does not know, it takes to be something else. */
export class Subjects {
  private readonly ownWords: ReadonlySet<string>;

  constructor(seriesName: string) {
    const words = wordsOf(seriesName.toLowerCase()).filter((word) => /^\p{L}{2}/u.test(word));
    const telling = words.filter((word) => !FILLERS.has(word) && !LINKS.has(word));
    this.ownWords = new Set(telling.map((word) => word.replace(/s$/, "")));
  }

  isMeasure(word: string | undefined): boolean {
    return isIn(this.ownWords, word) || isIn(MEASURES, word);
  }

  isEvent(word: string): boolean {
    return isIn(EVENTS, word);
  }

  private isForeign(word: string | undefined): boolean {
    return !isIn(this.ownWords, word) && (isIn(OTHER_QUANTITIES, word) || isIn(OTHER_OWNERS, word));
  }

  /** "Price rise" and "a rival's sales" do; "a rival opens" does not. */
  private namesOtherQuantity(text: string): boolean {
    return wordsOf(text).some((word, index, words) =>
      isIn(OTHER_OWNERS, word)
        ? words.slice(index + 1, index + 3).some((next) => this.isMeasure(next))
        : this.isForeign(word),
    );
  }

  ownsAmount({ before, after, earlier }: Surroundings): boolean {
    const object = this.objectOf(after);
    if (object === "other" || /\b(?:hir(?:e[sd]?|ing)|recruit\w*|employ\w*) $/.test(before)) return false;
    const words = wordsOf(before);
    const [head, ...modifiers] = words.filter((word) => !FILLERS.has(word)).reverse();
    if (
      words.slice(-5).some((word) => word !== "its" && isIn(OTHER_OWNERS, word)) &&
      object !== "series" &&
      !this.isMeasure(head)
    )
      return false;
    if (this.isMeasure(head)) {
      const isPronounFor = head === "it" && this.namesOtherQuantity(earlier);
      return (
        !isPronounFor &&
        !this.isForeign(modifiers[0]) &&
        !this.isForeign(modifiers[0] === "in" ? modifiers[1] : "")
      );
    }
    if (head === undefined) return object === "series" || !this.namesOtherQuantity(earlier);
    if (isIn(EFFECT_VERBS, head)) return !isIn(OTHER_OWNERS, modifiers[0]);
    if (object === "series") return !words.slice(-3).some((word) => isIn(OTHER_OWNERS, word));
    // "Promotion +15%" is an effect; "price promotion -20%" is not.
    return isIn(EVENTS, head) && !modifiers.some((word) => this.isForeign(word));
  }

  /** What follows an amount: "20% more visitors", "a 20% rise in rents", or nothing that is counted. */
  private objectOf(after: string): "series" | "other" | "none" {
    const words = wordsOf(after);
    const isNamed = ["in", "of", "on", "for", "to"].includes(words[0]);
    const [noun, next] = words
      .slice(isNamed ? 1 : 0)
      .filter((word) => !/^(?:the|our|normal|usual)$/.test(word));
    if (this.isMeasure(noun)) return this.isForeign(next) ? "other" : "series";
    if (noun === undefined) return "none";
    if (!isNamed) return LINKS.has(noun) ? "none" : "other";
    if (/^(?:total|all|average|last|previous|spring|summer|autumn|winter)$/.test(noun)) return "none";
    return words[0] === "for" && !this.isForeign(noun) ? "none" : "other";
  }

  /** Whether what is closed is the place that the series measures, and all of it. */
  ownsClosure({ before, after, earlier }: Surroundings): boolean {
    const [next, noun] = wordsOf(after).filter((word) => !/^(?:down|the|our)$/.test(word));
    const isOurs = (word: string) => isIn(PREMISES, word) || isIn(this.ownWords, word);
    if (
      next === "of"
        ? !isOurs(noun)
        : next === "to"
          ? !/^(?:public|visitors|customers)$/.test(noun)
          : next && !LINKS.has(next) && !isOurs(next)
    )
      return false;
    const words = wordsOf(before).filter((word) => !FILLERS.has(word) && !PREMISES_WORDS.has(word));
    if (words.length === 0)
      return !wordsOf(earlier).some(
        (word) =>
          isIn(OTHER_OWNERS, word) || /^(?:bridge|road|school|station|motorway|street|park)s?$/.test(word),
      );
    return words.at(-1) === "we" || words.every(isOurs);
  }
}
