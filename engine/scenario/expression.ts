import jsep from 'jsep';
import { InputError, messageOf, suggest } from '../errors.js';
import { exp, log, pow, sin } from '../numerics/elementary.js';

import { withPlainExponents } from './text.js';

export type Value = number | string | boolean | readonly number[];
export type LookUp = (name: string) => Value;

type Evaluation = (lookUp: LookUp) => Value;

export const LONGEST_EXPRESSION = 2000;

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
export function evaluator(text: string): Evaluation {
  const evaluation = prepare(parse(text));
  return (lookUp) => {
    const value = evaluation(lookUp);
    if (typeof value !== 'number' || Number.isFinite(value)) return value;
    throw new InputError(`"${text}" comes to ${value}. Check for a division by zero, or a root or log of a negative.`);
  };
}

export function requireShort(text: string): string {
  if (text.length <= LONGEST_EXPRESSION) return text;
  throw new InputError(
    `An expression may have ${LONGEST_EXPRESSION} characters, with any functions that it names written out. Split it over several parameters, or use a table.`,
  );
}

function parse(text: string): jsep.Expression {
  requireShort(text);
  const [typeset] = /[^\p{L}\p{ASCII}]/u.exec(text.replace(/'.*?'|".*?"/g, '')) ?? [];
  if (typeset) throw new InputError(`"${text}" holds the character "${typeset}". Use plain ones, such as - * ^ and '.`);
  let tree: jsep.Expression;
  try {
    tree = jsep(withPlainExponents(text));
  } catch (error) {
    throw new InputError(`"${text}" is not a number or an expression: ${messageOf(error)}.`);
  }
  if (tree.type !== 'Compound') return tree;
  const hint = /\d,\d/.test(text) ? 'Write decimals with a point' : 'Join its parts with operators, as in 2 * beta';
  throw new InputError(`"${text}" is not a number or an expression. ${hint}.`);
}

/** The tree as nested functions, so that each evaluation does only the arithmetic. */
function prepare(tree: jsep.Expression): Evaluation {
  const node = tree as jsep.CoreExpression | Group;
  switch (node.type) {
    case 'Group':
      return prepare(node.inner);
    case 'Literal': {
      const { value } = node;
      if (value === null || value instanceof RegExp) break;
      return () => value;
    }
    case 'Identifier': {
      const { name } = node;
      return (lookUp) => lookUp(name);
    }
    case 'UnaryExpression':
      return unary(node.operator, prepare(node.argument));
    case 'BinaryExpression':
      return binary(node);
    case 'ConditionalExpression': {
      const [test, then, otherwise] = [node.test, node.consequent, node.alternate].map(prepare);
      return (lookUp) => (toNumber(test(lookUp)) ? then : otherwise)(lookUp);
    }
    case 'CallExpression':
      return call(node);
  }
  throw new InputError('An expression may hold only numbers, quoted text, parameters, operators and functions.');
}

function unary(operator: string, argument: Evaluation): Evaluation {
  if (operator === '-') return (lookUp) => 0 - toNumber(argument(lookUp));
  if (operator === '+') return (lookUp) => toNumber(argument(lookUp));
  if (operator === '!') return (lookUp) => !toNumber(argument(lookUp));
  throw new InputError(`There is no operator ${operator}.`);
}

function binary(node: jsep.BinaryExpression): Evaluation {
  const { operator } = node;
  const apply = OPERATORS[operator];
  const base = node.left as jsep.CoreExpression;
  if (apply === pow && base.type === 'UnaryExpression')
    return unary(base.operator, binary({ ...node, left: base.argument }));
  const [left, right] = [prepare(node.left), prepare(node.right)];
  if (operator === '&&') return (lookUp) => Boolean(toNumber(left(lookUp)) && toNumber(right(lookUp)));
  if (operator === '||') return (lookUp) => Boolean(toNumber(left(lookUp)) || toNumber(right(lookUp)));
  if (operator === '==') return (lookUp) => String(left(lookUp)) === String(right(lookUp));
  if (operator === '!=') return (lookUp) => String(left(lookUp)) !== String(right(lookUp));
  if (!apply) throw new InputError(`There is no operator ${operator}.`);
  return (lookUp) => apply(toNumber(left(lookUp)), toNumber(right(lookUp)));
}

function call(node: jsep.CallExpression): Evaluation {
  const name = node.callee.type === 'Identifier' ? String(node.callee.name) : '';
  const apply = FUNCTIONS.get(name);
  if (!apply) throw new InputError(`There is no function "${name}". ${suggest(name, [...FUNCTIONS.keys()])}`);
  const parts = node.arguments.map(prepare);
  if (name === 'min' || name === 'max') return (lookUp) => apply(...parts.map((part) => toNumber(part(lookUp))));
  if (parts.length !== 1) throw new InputError(`${name}() takes one argument.`);
  return (lookUp) => apply(toNumber(parts[0](lookUp)));
}

function toNumber(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  throw new InputError(`${JSON.stringify(value)} stands where a number is needed.`);
}
