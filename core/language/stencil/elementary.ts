import type { Graph, Node } from './graph.ts';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/**
 * Elementary functions, spelled out as range reduction and a series. WebAssembly has none and those of GPUs can be
 * rough, so this gives every back end the same ones, good to a few units in the last place.
 */
export class Elementary {
  private readonly graph: Graph;
  private readonly double: boolean;

  constructor(graph: Graph, precision: 'f32' | 'f64') {
    this.graph = graph;
    this.double = precision === 'f64';
  }

  exp(a: Node): Node {
    const { graph } = this;
    const limit = this.double ? 700 : 87;
    const bounded = graph.apply('min', limit, graph.apply('max', -limit, a));
    const turns = this.nearest(graph.apply('mul', Math.LOG2E, bounded));
    const rest = this.reduce(bounded, turns, Math.LN2, 2.3190468138462996e-17);
    const series = this.series(rest, [8, 14], (n) => 1 / factorial(n));
    return graph.apply('mul', series, graph.apply('pow2', turns));
  }

  ln(a: Node): Node {
    const { graph } = this;
    const power = graph.apply('exponent', graph.apply('mul', Math.SQRT2, a));
    const scale = graph.apply('pow2', power);
    const s = graph.apply('div', graph.apply('sub', a, scale), graph.apply('add', a, scale));
    const series = this.oddSeries(s, [5, 11], (n) => 2 / (2 * n + 1));
    const value = graph.apply('add', series, graph.apply('mul', Math.LN2, power));
    // Outside the domain the result must not be finite, or a run would go on with nonsense.
    return graph.apply('select', graph.apply('lt', 0, a), value, graph.apply('div', -1, graph.apply('sqrt', a)));
  }

  sin(a: Node): Node {
    return this.wave(a, 0);
  }

  cos(a: Node): Node {
    return this.wave(a, 0.5);
  }

  tan(a: Node): Node {
    return this.graph.apply('div', this.sin(a), this.cos(a));
  }

  tanh(a: Node): Node {
    const { graph } = this;
    const grown = this.exp(graph.apply('mul', 2, a));
    return graph.apply('sub', 1, graph.apply('div', 2, graph.apply('add', 1, grown)));
  }

  atan(a: Node): Node {
    return this.atan2(a, this.graph.constant(1));
  }

  atan2(y: Node, x: Node): Node {
    const { graph } = this;
    const [rise, run] = [graph.apply('abs', y), graph.apply('abs', x)];
    const longer = graph.apply('max', this.double ? 1e-300 : 1e-37, graph.apply('max', rise, run));
    const slope = graph.apply('div', graph.apply('min', rise, run), longer);
    const hypotenuse = graph.apply('sqrt', graph.apply('add', 1, graph.apply('mul', slope, slope)));
    const half = graph.apply('div', slope, graph.apply('add', 1, hypotenuse));
    const reflect = (when: Node, about: number, angle: Node): Node =>
      graph.apply('select', when, graph.apply('sub', about, angle), angle);
    const octant = this.oddSeries(half, [9, 20], (n) => (2 * (-1) ** n) / (2 * n + 1));
    const quadrant = reflect(graph.apply('lt', run, rise), Math.PI / 2, octant);
    return reflect(graph.apply('lt', y, 0), 0, reflect(graph.apply('lt', x, 0), Math.PI, quadrant));
  }

  acos(a: Node): Node {
    const { graph } = this;
    return this.atan2(graph.apply('sqrt', graph.apply('mul', graph.apply('sub', 1, a), graph.apply('add', 1, a))), a);
  }

  power(base: Node, exponent: Node): Node {
    const { graph } = this;
    const n = exponent.op === 'constant' ? exponent.value : NaN;
    if (n === 0) return graph.constant(1);
    if (n === 1) return base;
    if (n === 0.5) return graph.apply('sqrt', base);
    if (n < 0) return graph.apply('div', 1, this.power(base, graph.constant(-n)));
    if (Number.isInteger(2 * n)) {
      const part = n % 2 === 0 ? n / 2 : n % 1 || 1;
      const first = this.power(base, graph.constant(part));
      return graph.apply('mul', first, 2 * part === n ? first : this.power(base, graph.constant(n - part)));
    }
    const value = this.exp(graph.apply('mul', exponent, this.ln(base)));
    // 0 for a base of 0 and NaN for a negative one. The minimum changes neither, and brings in an exponent that is NaN.
    const root = graph.apply('sqrt', base);
    const edge = Number.isNaN(n) ? graph.apply('min', graph.apply('abs', exponent), root) : root;
    return graph.apply('select', graph.apply('lt', 0, base), value, edge);
  }

  /** sin(a + shift π). */
  private wave(a: Node, shift: number): Node {
    const { graph } = this;
    const turns = this.nearest(graph.apply('add', shift, graph.apply('mul', 1 / Math.PI, a)));
    const rest = this.reduce(a, graph.apply('sub', turns, shift), Math.PI, 1.2246467991473532e-16);
    const half = graph.apply('mul', 0.5, turns);
    const sign = graph.apply('sub', 1, graph.apply('mul', 4, graph.apply('sub', half, graph.apply('floor', half))));
    const series = this.oddSeries(rest, [7, 11], (n) => (-1) ** n / factorial(2 * n + 1));
    return graph.apply('mul', sign, series);
  }

  private nearest(a: Node): Node {
    return this.graph.apply('floor', this.graph.apply('add', 0.5, a));
  }

  /** a − turns · period. The period is split, so that its leading product is exact; `tail` is what a double drops. */
  private reduce(a: Node, turns: Node, period: number, tail: number): Node {
    const { graph } = this;
    const unit = this.double ? 2 ** 26 : 2 ** 9;
    const leading = Math.round(period * unit) / unit;
    const rough = graph.apply('sub', a, graph.apply('mul', leading, turns));
    return graph.apply('sub', rough, graph.apply('mul', period - leading + tail, turns));
  }

  /** `terms` counts them for single and for double precision. */
  private series(v: Node, terms: [number, number], coefficient: (n: number) => number): Node {
    const { graph } = this;
    let total = graph.constant(0);
    for (let n = terms[Number(this.double)] - 1; n >= 0; n--) {
      total = graph.apply('add', coefficient(n), graph.apply('mul', v, total));
    }
    return total;
  }

  private oddSeries(v: Node, terms: [number, number], coefficient: (n: number) => number): Node {
    return this.graph.apply('mul', v, this.series(this.graph.apply('mul', v, v), terms, coefficient));
  }
}
