import { around, source } from "../words/patterns.ts";

const CANCELLED = new RegExp(source`
    \b(?:cancell?(?:ed|s|ing|ation)?|call(?:ed|s|ing)? (?:it )?off|scrapped|shelved|abandoned|postponed
    |axed|withdrawn|revoked|rescinded|retracted|averted|(?:fell|fallen|falls) through|
    (?:is|are|was|now|'s) off(?=\s*$| after| now| again)|on hold|false alarm|(?:plans?|idea)\s
    (?:\w+ ){0,6}dropped|(?:was|were|been|is) dropped|ruled out|decided against|never mind|disregard
    |ignore (?:the|this|that|my))\b`);
const NEGATED = /\b(?:no longer|not|never|\w{2,6}n't|wont)\b/;
const ABSENT = /^\s*(?:there(?:'s| (?:is|are|was|were|will be)) )?no (?!longer)/;
/** Things whose failure or absence is itself the event. */
const SERVICES = new RegExp(source`
    \b(?:flights|trains?|bus(?:es)?|ferr(?:y|ies)|trams?|sailings|services?|deliveries|shipments?|orders?
    |bookings|reservations|subscriptions|classes|stock|supply|supplies|power|electricity|water|heating
    |internet|wi-?fi|staff|parking|access|transport|website|systems?|tills?|machines?|sensors?|meters?
    |lifts?|products?|licen[cs]e|sales|customers|visitors|production|output|trade|data|readings)\b`);
/** A negation that describes a fault, a limit or a doubt. */
const NOT_A_DENIAL = new RegExp(source`
    ^(?: (?:be|been|yet|to|go))* (?:working|available|able|allowed|operating|functioning|responding
    |deliver\w*|work|arrived?|enough|sure|certain|clear|known?|only|just|forget|exceed\w*|more than
    |less than|fewer than|(?:fall |drop |rise )?(?:above|below|over|under)|in stock)\b`);
const NOT_HAPPENING = new RegExp(source`
    ^(?: (?:be|now|going to))* (?:happen|go(?:ing)? ahead|tak(?:e|ing) place|affected|closed?|closing
    |shut|doubl|halv|ris|fall|drop|increas|chang|(?:on )?strik|down)`);
const WE_STAY_SHUT =
  /^\s*(?:(?:the|our) )?(?:we|shop|store|office|site|museum)?\s*(?:'re|'ll|will|are|is|do|does)?\s*$/;

/** Whether a clause says that its event is not happening. */
export function withdraws(clause: string): boolean {
  const cancelled = CANCELLED.exec(clause);
  const negated = NEGATED.exec(clause);
  if (cancelled) {
    if (negated && negated.index < cancelled.index) return false;
    const { before, after } = around(cancelled);
    return !endsWithService(before) && !opensWithService(after);
  }
  if (negated) {
    const { before, after } = around(negated);
    if (/^(?:can|could)n?'t/.test(negated[0]) || NOT_A_DENIAL.test(after)) return false;
    if (/^(?: be)? (?:open|opening|trading)\b/.test(after) && WE_STAY_SHUT.test(before)) return false;
    if (NOT_HAPPENING.test(after)) return true;
    const describes =
      /^(?:not|isn't|aren't|wasn't|weren't)$/.test(negated[0]) &&
      !/\b(?:will|shall|did|do|does|has|have) $/.test(before);
    // "Is not coming" denies an event; "is not passable" describes one.
    return (
      !endsWithService(before) && (!describes || /^ (?:\w+(?:ing|ed)|on|to|an?|after all)\b/.test(after))
    );
  }
  const absent = ABSENT.exec(clause);
  if (!absent) return false;
  const rest = around(absent).after;
  return !/^(?:(?:more|less|fewer|higher|lower) than|doubt|one\b|\d)/.test(rest) && !opensWithService(rest);
}

/** "Flights to Rome are" does; "the train strike is" does not. */
function endsWithService(words: string): boolean {
  const subject = words.split(
    / (?:to|from|at|on|in|of|for|is|are|was|were|will|has|have|do|does|did|all) /,
  )[0];
  return SERVICES.test(subject.trim().split(" ").at(-1) ?? "");
}

/** "All flights" does; "the stock clearance" does not. */
function opensWithService(words: string): boolean {
  const object = words.trim().replace(/^(?:(?:of|all|the|our|their|its|many|some) ){0,3}/, "");
  return (
    endsWithService(`${object.replace(/ (?:available|left|running|expected|due)\b.*/, "")} `) &&
    !/^(?:for|in|on|due|by|after) /.test(object)
  );
}
