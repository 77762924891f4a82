import jsep from "jsep";
import { InputError, messageOf } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";

type Curve = (x: number) => number;

// Above multiplication, and grouping from the right.
jsep.addBinaryOp("^", 11, true);

const NAMES = new Map<string, Curve>([
  ["x", (x) => x],
  ["pi", () => Math.PI],
  ["e", () => Math.E],
]);

const { sin, cos, tan, tanh, exp, log, log10, sqrt, abs, floor, ceil, round, min, max, pow } = Math;
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    sin,
    cos,
    tan,
    tanh,
    exp,
    log,
    log10,
    sqrt,
    abs,
    floor,
    ceil,
    round,
    min,
    max,
    pow,
    ln: log,
  }),
);

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["%", (a, b) => a % b],
  ["^", pow],
]);

/** Turns arithmetic in x into a function by walking its syntax tree. The text is never run as code. */
export function parseExpression(text: string): Curve {
  try {
    checkDepth(text);
    // jsep binds a sign tighter than a power, which would make -x^2 positive.
    const signsAsFactors = text.replaceAll("**", "^").replace(/(^|[(,+*-])\s*-/g, "$1 -1*");
    return compile(jsep(signsAsFactors));
  } catch (error) {
    const cause =
      error instanceof InputError ? error.message : `${messageOf(error).split(" at ")[0].trim()}.`;
    throw new InputError(`The expression ${quoted(text)} cannot be read. ${cause}`);
  }
}

function checkDepth(text: string): void {
  let depth = 0;
  for (const letter of text) {
    depth += Number("([".includes(letter)) - Number(")]".includes(letter));
    if (depth > LIMITS.expressionDepth)
      throw new InputError(`Nest at most ${LIMITS.expressionDepth} brackets.`);
  }
}

function compile(expression: jsep.Expression): Curve {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal" && typeof node.value === "number") {
    const { value } = node;
    return () => value;
  }
  if (node.type === "Identifier") return lookUp(NAMES, node.name);
  if (node.type === "UnaryExpression" && ["+", "-"].includes(node.operator)) {
    const [sign, operand] = [node.operator === "-" ? -1 : 1, compile(node.argument)];
    return (x) => sign * operand(x);
  }
  if (node.type === "BinaryExpression") {
    const [operator, left, right] = [
      lookUp(OPERATORS, node.operator),
      compile(node.left),
      compile(node.right),
    ];
    return (x) => operator(left(x), right(x));
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    const { name } = node.callee as jsep.Identifier;
    const [apply, inputs] = [lookUp(FUNCTIONS, name), node.arguments.map(compile)];
    if (inputs.length !== apply.length) {
      throw new InputError(`${name} takes ${apply.length === 1 ? "one value" : "two values"}.`);
    }
    return (x) => apply(...inputs.map((input) => input(x)));
  }
  throw new InputError("Use numbers, x, + - * / ^ and functions such as sin, as in 100 + 20*x.");
}

function lookUp<Value>(known: ReadonlyMap<string, Value>, name: string): Value {
  const value = known.get(name);
  if (value !== undefined) return value;
  throw new InputError(`${quoted(name)} is unknown. ${suggestName(name, [...known.keys()])}`);
}
