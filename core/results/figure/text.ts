import { type Face, INK, type TextItem, type TextRun } from './display.ts';

export interface Span {
  text: string;
  face?: Face;
  script?: 'sub' | 'super';
}

export type Rich = readonly Span[];

export interface FontMetrics {
  /** In ems. */
  width(text: string, face: Face): number;
  covers(character: string, face: Face): boolean;
}

const GREEK_NAMES =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau ' +
  'upsilon phi chi psi omega';
const COMMANDS = new Map([
  ...GREEK_NAMES.split(' ').flatMap((name, index): [string, string][] => {
    const letter = String.fromCharCode(0x3b1 + index);
    return [
      [name, letter],
      [name[0].toUpperCase() + name.slice(1), letter.toUpperCase()],
    ];
  }),
  ...Object.entries({ times: '×', cdot: '·', pm: '±', infty: '∞', nabla: '∇', approx: '≈', degree: '°' }),
]);

export const greekLetter = (name: string): string | undefined =>
  GREEK_NAMES.split(' ').includes(name) ? COMMANDS.get(name) : undefined;

const SUPERSCRIPTS = /([⁰¹²³⁴-⁾]+)/;
const SUBSCRIPTS = /([₀-₎ₐ-ₜᵢ-ᵥ]+)/;
const SLANTED = /([A-Za-zα-ωϕϵ]+)/;
const SCRIPT = { size: 0.72, sub: -0.2, super: 0.38 };
/** The height of capitals, in ems. */
const CAP_HEIGHT = 0.7;

/** Cuts spans at the matches of a pattern with one group, and changes those. */
function restyle(spans: Rich, pattern: RegExp, change: (span: Span) => Span): Span[] {
  return spans.flatMap((span) =>
    span.text
      .split(pattern)
      .flatMap((text, index) => (text ? [index % 2 ? change({ ...span, text }) : { ...span, text }] : [])),
  );
}

/** Text exactly as it is, such as the name of a run. */
export function plain(text: string, face?: Face): Rich {
  return [{ text, face }];
}

/** Text whose Unicode sub- and superscripts are set as real ones, as in a unit. */
export function scripted(text: string): Rich {
  const raised = restyle(plain(text), SUPERSCRIPTS, (span) => ({ text: span.text.normalize('NFKC'), script: 'super' }));
  return restyle(raised, SUBSCRIPTS, (span) => ({ text: span.text.normalize('NFKC'), script: 'sub' }));
}

const slant = (spans: Rich): Rich =>
  restyle(spans, SLANTED, (span) => (span.script || span.text.length > 2 ? span : { ...span, face: 'italic' }));

/** The symbol of a quantity: letters in italics, and what follows an underscore as a subscript. */
export function symbol(text: string): Rich {
  const lowered = restyle(scripted(text), /(_[\p{L}\d]+)/u, (span) => ({ text: span.text.slice(1), script: 'sub' }));
  return restyle(lowered, /(\([A-Z][A-Za-z]*\))/, (span) => ({ ...span, face: 'regular' })).flatMap((span) =>
    span.face ? [span] : slant([span]),
  );
}

function scriptsIn(text: string, pattern: RegExp): Rich {
  const named = text.replace(/\\([A-Za-z]+) ?/g, (whole, name: string) => COMMANDS.get(name) ?? whole);
  return restyle(scripted(named), pattern, ({ text: marked }) => ({
    text: marked.replace(/^.\{?|\}$/g, '').replace(/-(?=\d)/g, '−'),
    script: marked[0] === '^' ? 'super' : 'sub',
  }));
}

/** A label as the user writes it: `_{…}`, `^{…}`, `\alpha`, `$…$` for italics, and `{name}` for one of `values`. */
export function markup(source: string, values: Readonly<Record<string, Rich>> = {}): Rich {
  return source.split(/((?<![_^])\{[a-z]+\}|\$[^$]+\$)/).flatMap((part, index) => {
    const inner = part.slice(1, -1);
    if (index % 2 && part[0] === '$') return slant(scriptsIn(inner, /([_^](?:\{[^{}]*\}|[^{]))/));
    return index % 2 && Object.hasOwn(values, inner) ? values[inner] : scriptsIn(part, /([_^]\{[^{}]*\})/);
  });
}

export interface TextOptions {
  align?: 'start' | 'middle' | 'end';
  /** What of the text lies at `y`: its baseline, or the middle or top of its capitals. */
  anchor?: 'baseline' | 'middle' | 'top';
  color?: string;
  upright?: boolean;
  /** Longer text is shrunk a little, and then cut short. */
  maxWidth?: number;
}

/** Measures and places text at the figure's font size. */
export class Typesetter {
  readonly size: number;
  /** Characters that no font has. */
  readonly missing = new Set<string>();
  private readonly metrics: FontMetrics;

  constructor(metrics: FontMetrics, size: number) {
    this.metrics = metrics;
    this.size = size;
  }

  width(text: Rich): number {
    return this.set(text, this.size).width;
  }

  place(text: Rich, x: number, y: number, options: TextOptions = {}): TextItem {
    const { align = 'start', anchor = 'baseline', color = INK, upright = false, maxWidth = Infinity } = options;
    const size = this.size * Math.min(1, Math.max(0.85, maxWidth / this.width(text)));
    const { runs, width } = this.set(this.shortened(text, (maxWidth * this.size) / size), size);
    const back = width * { start: 0, middle: 0.5, end: 1 }[align];
    const down = CAP_HEIGHT * size * { baseline: 0, middle: 0.5, top: 1 }[anchor];
    return { kind: 'text', runs, color, upright, x: upright ? x + down : x - back, y: upright ? y + back : y + down };
  }

  private shortened(text: Rich, maxWidth: number): Rich {
    if (this.width(text) <= maxWidth + 1e-6) return text;
    const kept: Span[] = [];
    let room = maxWidth - this.size;
    for (const span of text) {
      const letters = [...span.text].filter((letter) => (room -= this.width([{ ...span, text: letter }])) >= 0);
      kept.push({ ...span, text: letters.join('') });
    }
    return [...kept, { text: '…' }];
  }

  private faceFor(character: string, wanted: Face): Face {
    const face = ([wanted, 'symbols'] as const).find((candidate) => this.metrics.covers(character, candidate));
    if (!face) this.missing.add(character);
    return face ?? wanted;
  }

  private set(text: Rich, fullSize: number): { runs: TextRun[]; width: number } {
    const runs: TextRun[] = [];
    for (const { text: content, face: wanted = 'regular', script } of text) {
      const [size, rise] = script ? [fullSize * SCRIPT.size, fullSize * SCRIPT[script]] : [fullSize, 0];
      for (const character of content.normalize().replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')) {
        const [face, last] = [this.faceFor(character, wanted), runs.at(-1)];
        if (last?.face === face && last.rise === rise) last.text += character;
        else runs.push({ text: character, face, size, rise, x: 0 });
      }
    }
    let width = 0;
    for (const run of runs) {
      run.x = width;
      width += this.metrics.width(run.text, run.face) * run.size;
    }
    return { runs, width };
  }
}
