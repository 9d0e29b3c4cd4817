import jsep from 'jsep';
import { InputError, messageOf, suggest } from '../errors.js';
import { exp, log, pow, sin } from '../numerics/elementary.js';

export type Value = number | string | boolean | readonly number[];
export type LookUp = (name: string) => Value;

const LONGEST_EXPRESSION = 2000;

interface Group {
  type: 'Group';
  inner: jsep.Expression;
}

// A power is written ^ or **. Brackets are kept in the tree, because −x² and (−x)² must differ.
jsep.addBinaryOp('^', 11, true);
jsep.addBinaryOp('**', 11, true);
jsep.hooks.add('gobble-token', function keepBrackets(token) {
  if (this.char === '(') token.node = { type: 'Group', inner: this.gobbleGroup() };
});

export const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({
    abs: Math.abs,
    ceil: Math.ceil,
    cos: (x: number) => sin(x + Math.PI / 2),
    exp,
    floor: Math.floor,
    ln: log,
    log,
    log10: (x: number) => log(x) / Math.LN10,
    max: Math.max,
    min: Math.min,
    round: Math.round,
    sin,
    sqrt: Math.sqrt,
    tanh: (x: number) => 1 - 2 / (exp(2 * x) + 1),
  }),
);

const OPERATORS: Record<string, (left: number, right: number) => number | boolean> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '^': pow,
  '**': pow,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

/** The value of an expression. It is parsed and walked, never run as JavaScript. */
export function evaluate(text: string, lookUp: LookUp): Value {
  return evaluator(text)(lookUp);
}

/** For an expression that is evaluated many times. */
export function evaluator(text: string): (lookUp: LookUp) => Value {
  const tree = parse(text);
  return (lookUp) => {
    const value = walk(tree, lookUp);
    if (typeof value !== 'number' || Number.isFinite(value)) return value;
    throw new InputError(`"${text}" comes to ${value}. Check for a division by zero, or a root or log of a negative.`);
  };
}

function parse(text: string): jsep.Expression {
  if (text.length > LONGEST_EXPRESSION) {
    throw new InputError(`An expression may have ${LONGEST_EXPRESSION} characters. Split it over several parameters.`);
  }
  const [typeset] = /[^\p{L}\p{ASCII}]/u.exec(text.replace(/'.*?'|".*?"/g, '')) ?? [];
  if (typeset) throw new InputError(`"${text}" holds the character "${typeset}". Use plain ones, such as - * ^ and '.`);
  let tree: jsep.Expression;
  try {
    tree = jsep(text);
  } catch (error) {
    throw new InputError(`"${text}" is not a number or an expression: ${messageOf(error)}.`);
  }
  if (tree.type !== 'Compound') return tree;
  const hint = /\d,\d/.test(text) ? 'Write decimals with a point' : 'Join its parts with operators, as in 2 * beta';
  throw new InputError(`"${text}" is not a number or an expression. ${hint}.`);
}

function walk(tree: jsep.Expression, lookUp: LookUp): Value {
  const node = tree as jsep.CoreExpression | Group;
  switch (node.type) {
    case 'Group':
      return walk(node.inner, lookUp);
    case 'Literal':
      if (node.value === null || node.value instanceof RegExp) break;
      return node.value;
    case 'Identifier':
      return lookUp(node.name);
    case 'UnaryExpression':
      return unary(node.operator, walk(node.argument, lookUp));
    case 'BinaryExpression':
      return binary(node, lookUp);
    case 'ConditionalExpression':
      return walk(toNumber(walk(node.test, lookUp)) ? node.consequent : node.alternate, lookUp);
    case 'CallExpression':
      return call(node, lookUp);
  }
  throw new InputError('An expression may hold only numbers, quoted text, parameters, operators and functions.');
}

function unary(operator: string, value: Value): Value {
  if (operator === '-') return 0 - toNumber(value);
  if (operator === '+') return toNumber(value);
  if (operator === '!') return !toNumber(value);
  throw new InputError(`There is no operator ${operator}.`);
}

function binary(node: jsep.BinaryExpression, lookUp: LookUp): Value {
  const { operator } = node;
  const base = node.left as jsep.CoreExpression;
  if (OPERATORS[operator] === pow && base.type === 'UnaryExpression') {
    return unary(base.operator, binary({ ...node, left: base.argument }, lookUp));
  }
  const left = walk(node.left, lookUp);
  const right = (): Value => walk(node.right, lookUp);
  if (operator === '&&') return Boolean(toNumber(left) && toNumber(right()));
  if (operator === '||') return Boolean(toNumber(left) || toNumber(right()));
  if (operator === '==') return String(left) === String(right());
  if (operator === '!=') return String(left) !== String(right());
  if (!OPERATORS[operator]) throw new InputError(`There is no operator ${operator}.`);
  return OPERATORS[operator](toNumber(left), toNumber(right()));
}

function call(node: jsep.CallExpression, lookUp: LookUp): number {
  const name = node.callee.type === 'Identifier' ? String(node.callee.name) : '';
  const apply = FUNCTIONS.get(name);
  if (!apply) throw new InputError(`There is no function "${name}". ${suggest(name, [...FUNCTIONS.keys()])}`);
  const takesSeveral = name === 'min' || name === 'max';
  if (!takesSeveral && node.arguments.length !== 1) throw new InputError(`${name}() takes one argument.`);
  return apply(...node.arguments.map((argument) => toNumber(walk(argument, lookUp))));
}

function toNumber(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  throw new InputError(`${JSON.stringify(value)} stands where a number is needed.`);
}
