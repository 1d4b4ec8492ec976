import { PRECEDENCE, SIGN_PRECEDENCE } from './parse.ts';
import type { Expr } from './tree.ts';

const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega
  Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega`.split(/\s+/),
);
const INFIX: Record<string, string> = { '<=': '\\le', '>=': '\\ge', and: '\\land', or: '\\lor', '*': '\\,' };
const PREFIX: Record<string, string> = {
  lap: '\\nabla^2',
  grad: '\\nabla',
  div: '\\nabla\\!\\cdot',
  ...Object.fromEntries(['x', 'y', 'z', 'xx', 'yy', 'zz', 'xy'].map((axes) => [`d${axes}`, `\\partial_{${axes}}`])),
};
const PRODUCT = 5;
const ATOM = 9;

/** How tightly a node holds together, for deciding on brackets. */
function precedenceOf(node: Expr): number {
  if (node.kind === 'number') return node.value < 0 ? SIGN_PRECEDENCE : ATOM;
  if (node.kind === 'name') return ATOM;
  return node.op === 'neg' ? SIGN_PRECEDENCE : (PRECEDENCE.get(node.op) ?? ATOM);
}

function word(text: string): string {
  if (GREEK.has(text)) return `\\${text}`;
  // Names are letters and digits only, so none can be a command.
  const plain = text.replace(/[^\p{L}\d]/gu, '');
  return /^([a-z]|\d*)$/i.test(plain) ? plain : /^\w+$/.test(plain) ? `\\mathrm{${plain}}` : `\\text{${plain}}`;
}

/** Greek by name; what follows an underscore, and final digits, are a subscript. */
export function nameToLatex(name: string): string {
  const [, base, subscript] = /^(.+?)(_.*|\d*)$/u.exec(name) ?? ['', name, ''];
  return subscript ? `{${word(base)}}_{${word(subscript)}}` : `{${word(base)}}`;
}

function numberToLatex(value: number): string {
  if (value === Math.PI) return '\\pi ';
  const [mantissa, exponent] = String(value).split('e');
  return exponent ? `${mantissa}\\times10^{${Number(exponent)}}` : mantissa;
}

const bracketed = (latex: string): string => `\\left(${latex}\\right)`;

function callToLatex(op: string, args: readonly Expr[]): string {
  const written = args.map(toLatex);
  const [a, b, c] = written;
  if (Object.hasOwn(PREFIX, op) && args.length === 1)
    return `${PREFIX[op]} ${args[0].kind === 'name' ? a : bracketed(a)}`;
  if (op === 'sqrt' && args.length === 1) return `\\sqrt{${a}}`;
  if ((op === 'abs' || op === 'norm') && args.length === 1) return `\\left|${a}\\right|`;
  if (op === 'if' && args.length === 3) return `\\begin{cases}${b} & ${a}\\\\ ${c} & \\text{otherwise}\\end{cases}`;
  if (op === 'noise') return `\\xi_{${a ?? ''}}`;
  return `\\operatorname{${op.replace(/[^a-z\d]/gi, '')}}${bracketed(written.join(', '))}`;
}

/** For display with KaTeX. */
export function toLatex(node: Expr): string {
  if (node.kind === 'number') return numberToLatex(node.value);
  if (node.kind === 'name') return nameToLatex(node.name);
  const own = precedenceOf(node);
  const [a, b] = node.args;
  const side = (child: Expr, minimum: number): string =>
    precedenceOf(child) < minimum ? bracketed(toLatex(child)) : toLatex(child);
  if (node.op === 'neg') return `-${side(a, PRODUCT)}`;
  if (node.op === '/') return `\\frac{${toLatex(a)}}{${toLatex(b)}}`;
  if (node.op === '^') {
    const isClosed =
      a.kind === 'name' || (a.kind === 'number' ? /^[\d.]+$/.test(String(a.value)) : a.op === 'norm' || a.op === 'abs');
    return `{${isClosed ? toLatex(a) : bracketed(toLatex(a))}}^{${toLatex(b)}}`;
  }
  if (own > SIGN_PRECEDENCE) return callToLatex(node.op, node.args);
  const right = precedenceOf(b) === SIGN_PRECEDENCE ? bracketed(toLatex(b)) : side(b, node.op === '-' ? own + 1 : own);
  const sign = node.op === '*' && /^{?\d/.test(right) ? '\\cdot' : (INFIX[node.op] ?? node.op);
  return `${side(a, own)} ${sign} ${right}`;
}
