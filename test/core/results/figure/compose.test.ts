import { readFileSync, writeFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { afterAll, describe, expect, test } from 'vitest';
import { caseOfPreset, presetById } from '#core/project/presets.ts';
import { axisOf } from '#core/results/figure/axis.ts';
import { compose } from '#core/results/figure/compose.ts';
import { POINTS_PER_MM, textRunsOf } from '#core/results/figure/display.ts';
import { readFigure } from '#core/results/figure/document.ts';
import { figureOf } from '#core/results/figure/starters.ts';
import { markup, plain } from '#core/results/figure/text.ts';
import { withSettings } from '#core/project/case.ts';
import { exportFigure } from '#native/files/figure/files.ts';
import { FONT_METRICS } from '#native/files/figure/fonts.ts';
import { hasProgram, output, pythonWith, scratchFolder } from '../../../support/programs.ts';
import { AWKWARD_TITLE, madeUpRun } from '../../../support/stored-run.ts';

const file = scratchFolder(afterAll);
const python = pythonWith('xml');
const NM = 1e-9;

/** A ball that grows to a radius of 60 nm about the origin, on cells of 4 nm; the composition rises with y alone. */
function ballIn(cells: number[]) {
  const settings = withSettings(caseOfPreset(presetById('bench-kks-2d')), { 'domain.cells': cells });
  const fields = {
    phi: (x, y, z, t) => 0.5 - 0.5 * Math.tanh((Math.hypot(x, y, z) - (20 + 4e7 * t) * NM) / (8 * NM)),
    composition: (x, y) => 0.1 + y * 1e6,
  };
  const observables = { tipPosition: (t) => (20 + 4e7 * t) * NM, solidFraction: (t) => 1e5 * t };
  return madeUpRun(settings, [0, 5e-7, 1e-6], fields, observables, AWKWARD_TITLE);
}
const RUNS = { line: ballIn([40]), plane: ballIn([50, 30]), box: ballIn([24, 22, 20]) };
const openRun = async (id: string) => RUNS[id];
const drawn = (panels: object[], settings = {}, moment?: number) =>
  compose(figureOf(panels, { run: 'plane', dpi: 150, ...settings }), { openRun, metrics: FONT_METRICS, moment });
const flat = (items) => items.flatMap((item) => (item.kind === 'clip' ? flat(item.items) : item));
const wordsOf = (items) =>
  flat(items).flatMap((item) => (item.kind === 'text' ? item.runs.map(({ text }) => text).join('') : []));

const SEVERAL = figureOf(
  [
    { kind: 'field', field: 'phi', title: '{run}', outline: true },
    { kind: 'chart', title: 'Δφ = $\\sigma^* V_{tip}$ ⟨m²⟩' },
    { kind: 'profile', run: 'line', times: 3 },
    { kind: 'surface', run: 'box', mirror: true },
    { kind: 'diagram' },
    { kind: 'gibbs' },
  ],
  { run: 'plane', width: 183, dpi: 150, title: AWKWARD_TITLE },
);

async function exported(format, figure = SEVERAL) {
  const result = await exportFigure(figure, format, openRun);
  writeFileSync(file(`figure.${format}`), result.bytes);
  return { ...result, path: file(`figure.${format}`) };
}

describe('files', () => {
  test.skipIf(!hasProgram('pdfinfo'))(
    'Poppler finds the size, embedded fonts, Greek, scripts and every sample',
    async () => {
      const { path, height } = await exported('pdf');
      const [, ...size] = /Page size: +([\d.]+) x ([\d.]+) pts/.exec(output('pdfinfo', path))!;
      expect(Number(size[0]) / POINTS_PER_MM).toBeCloseTo(183, 2);
      expect(Number(size[1]) / POINTS_PER_MM).toBeCloseTo(height, 2);
      const fonts = output('pdffonts', path).trim().split('\n').slice(2);
      expect(fonts).toHaveLength(4);
      for (const font of fonts) expect(font).toMatch(/CID TrueType +Identity-H +yes yes yes/);
      const text = output('pdftotext', '-raw', path, '-').replace(/\s/g, '');
      expect(text).toContain('Δφ=σ*Vtip⟨m2⟩');
      expect(text).toContain(AWKWARD_TITLE);
      expect(output('pdfimages', '-list', path)).toMatch(/image +50 +30 +rgb/);
    },
  );

  test.skipIf(!hasProgram('pdftoppm'))('Poppler draws the PDF as we draw the PNG', async () => {
    const ours = decode((await exported('png')).bytes);
    output('pdftoppm', '-png', '-singlefile', '-r', '150', (await exported('pdf')).path, file('poppler'));
    const theirs = decode(readFileSync(file('poppler.png')));
    const blockMean = ({ data, width }, left: number, top: number) => {
      let sum = 0;
      for (let y = top; y < top + 24; y++) for (let x = left; x < left + 24; x++) sum += data[3 * (y * width + x) + 1];
      return sum / 24 ** 2;
    };
    for (let top = 0; top < ours.height - 24; top += 24) {
      for (let left = 0; left < ours.width - 24; left += 24) {
        expect(Math.abs(blockMean(ours, left, top) - blockMean(theirs, left, top))).toBeLessThan(30);
      }
    }
  });

  test.skipIf(!python)('an XML parser finds the name of a run as text, and the fonts embedded', async () => {
    const script = `import xml.etree.ElementTree as E
root = E.parse(sys.argv[1]).getroot()
tags = sorted({e.tag.split('}')[1] for e in root.iter()})
print(json.dumps([root.get('width'), tags, [e.text for e in root.iter()]]))`;
    const [width, tags, texts] = python!(script, (await exported('svg')).path);
    expect(width).toBe('183mm');
    expect(tags).toEqual(['clipPath', 'g', 'image', 'path', 'rect', 'style', 'svg', 'text', 'title', 'tspan']);
    expect(texts.filter((text) => text === AWKWARD_TITLE)).toHaveLength(2);
    expect(texts.join().match(/@font-face/g)).toHaveLength(4);
  });

  test.skipIf(!hasProgram('identify'))(
    'ImageMagick finds the same pixels, and the resolution, in PNG and TIFF',
    async () => {
      const figure = figureOf([{ kind: 'field' }], { run: 'plane', width: 50.8, dpi: 300 });
      const facts = [];
      for (const format of ['png', 'tiff']) {
        const { path } = await exported(format, figure);
        facts.push(output('identify', '-units', 'PixelsPerInch', '-format', '%w %x %y %#', path).split(' '));
      }
      for (const fact of facts)
        expect(fact.slice(0, 3).map((text) => Math.round(parseFloat(text)))).toEqual([600, 300, 300]);
      expect(facts[0][3]).toBe(facts[1][3]);
    },
  );
});

describe('panels', () => {
  test('a map has y upwards, and its scale bar and interface are true to scale', async () => {
    const { items } = await drawn([{ kind: 'field', colormap: 'gray', outline: true, colorBar: 'none' }]);
    const [{ box, picture }, outline] = flat(items);
    expect([picture.width, picture.height, picture.rgb[0], picture.rgb.at(-1) < 10]).toEqual([50, 30, 255, true]);
    const perPoint = 200 / box.width;
    const [line] = outline.lines;
    for (let at = 0; at < line.length; at += 2) {
      expect(Math.hypot(line[at] - box.x, box.y + box.height - line[at + 1]) * perPoint).toBeCloseTo(60, 0);
    }
    const [bar] = flat(items).find((item) => item.fill === '#000000').lines;
    expect(wordsOf(items)).toContain(`${Math.round((bar[2] - bar[0]) * perPoint)} nm`);
  });

  test('a mirrored ball is a disc as wide as its scale bar says, from any side', async () => {
    const { items } = await drawn([{ kind: 'surface', field: 'phi', mirror: true, azimuth: 77, elevation: -31 }], {
      run: 'box',
    });
    const [{ box, picture }] = items;
    const [bar] = items.find((item) => item.fill === '#000000').lines;
    const perPixel = ((parseFloat(wordsOf(items)[0]) / (bar[2] - bar[0])) * box.width) / picture.width;
    const covered = picture.rgb.filter((red, at) => at % 3 === 0 && red < 240).length;
    expect((Math.sqrt(covered / Math.PI) * perPixel) / 60).toBeCloseTo(1, 1.7);
  });

  test('a slice across x shows y and z', async () => {
    const { items } = await drawn([{ kind: 'field', normal: 'x', position: 0.5, axes: true }], { run: 'box' });
    expect([items[0].picture.width, items[0].picture.height]).toEqual([22, 20]);
    expect(wordsOf(items)).toEqual(expect.arrayContaining(['y (nm)', 'z (nm)']));
  });

  test('nothing reaches beyond the page', async () => {
    const { items, width, height } = await compose(SEVERAL, { openRun, metrics: FONT_METRICS });
    for (const { x, y, runs, upright } of flat(items).filter(({ kind }) => kind === 'text')) {
      const last = runs.at(-1);
      const length = last.x + FONT_METRICS.width(last.text, last.face) * last.size;
      const [left, top, right] = upright ? [x - 6, y - length, x + 2] : [x, y - 6, x + length];
      expect([left >= 0, top >= 0, right <= width, y + 2 <= height], last.text).toEqual([true, true, true, true]);
    }
  });

  test("a movie's pictures differ in the time alone", async () => {
    const panels = [{ kind: 'field' }, { kind: 'chart' }];
    const [first, second] = [
      wordsOf((await drawn(panels, {}, 0)).items),
      wordsOf((await drawn(panels, {}, 5e-7)).items),
    ];
    expect(first.filter((word) => !second.includes(word))).toEqual(['t = 0']);
    expect(second.filter((word) => !first.includes(word))).toEqual(['t = 500 ns']);
  });

  test.each([
    [{ kind: 'field', field: 'psi' }, /no field "psi".*composition, phi/],
    [{ kind: 'field', frame: 3 }, /no frame 3.*0 to 2/],
    [{ kind: 'field', min: 2, max: 1 }, /lower limit/],
    [{ kind: 'field', run: 'line' }, /1-D run has no map/],
    [{ kind: 'surface' }, /needs a 3-D run/],
    [{ kind: 'chart', y: [{ observable: 'tipPosition' }, { observable: 'solidFraction' }] }, /differ in their units/],
    [{ kind: 'chart', yMin: 5, yMax: 1 }, /lower limit/],
    [{ kind: 'chart', logY: true, yMin: 0 }, /cannot reach zero/],
  ])('%j spoils no other panel, and is not exported', async (panel, message) => {
    const { problems, slots } = await drawn([{ kind: 'chart' }, panel]);
    expect([problems.map((problem) => problem.panel), slots.length]).toEqual([[1], 2]);
    await expect(exportFigure(figureOf([panel], { run: 'plane' }), 'svg', openRun)).rejects.toThrow(message);
  });

  test('letters that no font has are reported', async () => {
    const { warnings, items } = await drawn([{ kind: 'chart', title: '∇枝' }]);
    expect(warnings).toEqual([expect.stringMatching(/: 枝$/)]);
    expect(textRunsOf(items).find(({ text }) => text === '∇')?.face).toBe('symbols');
  });
});

test('markup is read in labels, and never in what they quote', () => {
  expect(markup('$c_L$ \\mu m^{-1} a_b {run}', { run: plain('$x_{1}$') })).toEqual([
    { text: 'c', face: 'italic' },
    { text: 'L', script: 'sub' },
    { text: ' μm' },
    { text: '−1', script: 'super' },
    { text: ' a_b ' },
    { text: '$x_{1}$' },
  ]);
});

test.each([
  [0, 0],
  [0.18, 0.18 + 1e-8],
  [-3e-12, 7e-12],
  [1.97e6, 2.13e6],
  [0, 1e300],
])('ticks from %d to %d are distinct and in place', (low, high) => {
  const { ticks, fraction } = axisOf({ quantity: { label: 'F', symbol: '', unit: '' }, extent: [low, high] }, 20, 'up');
  expect(ticks.length).toBeGreaterThan(1);
  expect(new Set(ticks.map(({ text }) => text[0].text)).size).toBe(ticks.length);
  for (const value of [low, high]) expect(Math.abs(fraction(value) - 0.5)).toBeLessThan(0.501);
});

test('a document from a newer version, or with a misspelt setting, is refused', () => {
  expect(readFigure(JSON.parse(JSON.stringify(SEVERAL)))).toEqual(SEVERAL);
  expect(() => readFigure({ format: 2 })).toThrow(/newer Liquidus/);
  expect(() => readFigure({ format: 1, panels: [{ kind: 'field', mirrored: true }] })).toThrow(
    /panels\.0\.mirrored.*"mirror"/,
  );
});
