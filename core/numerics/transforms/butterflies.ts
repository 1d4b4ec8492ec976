import { Graph, type Node } from '#core/language/stencil/graph.ts';
import { CENTRE } from '#core/language/stencil/operators.ts';

/**
 * Straight-line code that replaces a few complex numbers, its ports. Slots 2p and 2p + 1 are the parts of port p, and
 * signals are the parts of its complex factors in the same way. All loads come before all stores.
 */
export interface Butterfly {
  ports: number;
  factors: number;
  /** By slot. */
  outputs: Node[];
}

/**
 * `plain` is a Fourier transform of its ports. `twiddled` first multiplies all but port 0 by a factor each.
 * `mixing` multiplies its ports by a matrix, whose factors come row by row.
 */
export interface ButterflyKind {
  form: 'plain' | 'twiddled' | 'mixing';
  ports: number;
}

type Complex = [real: Node, imaginary: Node];

class ComplexGraph {
  private readonly graph = new Graph();

  port(index: number): Complex {
    return this.byPart((part) => this.graph.leaf({ op: 'load', slot: 2 * index + part, offset: CENTRE }));
  }

  factor(index: number): Complex {
    return this.byPart((part) => this.graph.leaf({ op: 'signal', index: 2 * index + part }));
  }

  times([a, b]: Complex, [c, d]: Complex): Complex {
    const { graph } = this;
    return [
      graph.apply('sub', graph.apply('mul', a, c), graph.apply('mul', b, d)),
      graph.apply('add', graph.apply('mul', a, d), graph.apply('mul', b, c)),
    ];
  }

  sum(terms: Complex[]): Complex {
    return this.byPart((part) => this.graph.sum(terms.map((term) => term[part])));
  }

  /** For an odd count, or a power of two. */
  fourier(z: Complex[]): Complex[] {
    if (z.length % 2 === 1) return this.oddFourier(z);
    const [even, odd] = [0, 1].map((parity) => this.fourier(z.filter((_, n) => n % 2 === parity)));
    const pairs = even.map((own, k) =>
      4 * k === z.length ? this.quarterTurns(own, odd[k]) : this.halfTurns(own, this.turned(odd[k], k / z.length)),
    );
    return [0, 1].flatMap((half) => pairs.map((pair) => pair[half]));
  }

  /** Terms n and −n share their cosines and sines, and so do modes k and −k. */
  private oddFourier(z: Complex[]): Complex[] {
    const count = z.length;
    const steps = Array.from({ length: (count - 1) / 2 }, (_, index) => index + 1);
    const folded = steps.map((n) => this.halfTurns(z[n], z[count - n]));
    const pairs = steps.map((k) => {
      const [cosines, sines] = [Math.cos, Math.sin].map((wave, side) =>
        steps.map((n) => this.scaled(folded[n - 1][side], wave((2 * Math.PI * ((n * k) % count)) / count))),
      );
      return this.quarterTurns(this.sum([z[0], ...cosines]), this.sum(sines));
    });
    const total = this.sum([z[0], ...folded.map(([both]) => both)]);
    return [total, ...pairs.map(([ahead]) => ahead), ...pairs.map(([, back]) => back).reverse()];
  }

  /** a + b and a − b. */
  private halfTurns(a: Complex, b: Complex): Complex[] {
    return (['add', 'sub'] as const).map((op) => this.byPart((part) => this.graph.apply(op, a[part], b[part])));
  }

  /** a − ib and a + ib. */
  private quarterTurns(a: Complex, [real, imaginary]: Complex): Complex[] {
    const [sum, difference] = this.halfTurns(a, [imaginary, real]);
    return [
      [sum[0], difference[1]],
      [difference[0], sum[1]],
    ];
  }

  /** Clockwise, by a share of the full circle. */
  private turned(z: Complex, share: number): Complex {
    const angle = 2 * Math.PI * share;
    return this.times(z, [this.graph.constant(Math.cos(angle)), this.graph.constant(-Math.sin(angle))]);
  }

  private scaled(z: Complex, factor: number): Complex {
    return this.byPart((part) => this.graph.apply('mul', factor, z[part]));
  }

  private byPart(make: (part: number) => Node): Complex {
    return [make(0), make(1)];
  }
}

export function butterflyOf({ form, ports }: ButterflyKind): Butterfly {
  const code = new ComplexGraph();
  const z = Array.from({ length: ports }, (_, port) => code.port(port));
  switch (form) {
    case 'plain':
      return { ports, factors: 0, outputs: code.fourier(z).flat() };
    case 'twiddled': {
      const twiddled = z.map((own, port) => (port === 0 ? own : code.times(own, code.factor(port - 1))));
      return { ports, factors: ports - 1, outputs: code.fourier(twiddled).flat() };
    }
    case 'mixing': {
      const rows = z.map((_, row) => code.sum(z.map((own, port) => code.times(own, code.factor(row * ports + port)))));
      return { ports, factors: ports ** 2, outputs: rows.flat() };
    }
  }
}
