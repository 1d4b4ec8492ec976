import { readdirSync, readFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { encode as encodeJpeg } from 'jpeg-js';
import { afterAll, describe, expect, test } from 'vitest';
import { pngOf, tiffOf } from '#native/files/figure/bitmaps.ts';
import { readImage } from '#native/files/import/image.ts';
import { openVti } from '#native/files/import/vti.ts';
import { hasProgram, output, pythonWith, scratchFolder } from '../../../support/programs.ts';

const file = scratchFolder(afterAll);
const fixture = (name: string) => readFileSync(new URL(`../../../fixtures/pictures/${name}`, import.meta.url));
const vtk = pythonWith('vtkmodules', 'numpy');

describe('VTK images', () => {
  test.skipIf(!vtk)('every way in which VTK writes one gives the same values', () => {
    const names: string[] = vtk!(
      `import itertools, numpy as np
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter
from vtkmodules.util.numpy_support import numpy_to_vtk
names = []
for mode, raw, packer, wide, big, points, kind in itertools.product([0, 1, 2], [0, 1], range(4), *[[0, 1]] * 3, ['f4', 'f8', 'i2']):
    image = vtkImageData()
    image.SetDimensions(*([7, 5, 3] if points else [8, 6, 4]))
    image.SetSpacing(2, 3, 4)
    for name, values in [('other', np.zeros(105)), ('phi', np.arange(105) - 9)]:
        array = numpy_to_vtk(values.astype(kind), deep=True)
        array.SetName(name)
        (image.GetPointData() if points else image.GetCellData()).AddArray(array)
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(image); writer.SetDataMode(mode); writer.SetEncodeAppendedData(not raw)
    writer.SetCompressorType(packer); writer.SetHeaderType(64 if wide else 32); writer.SetByteOrder(1 - big)
    writer.SetBlockSize(128)
    names.append(f'{sys.argv[1]}/{mode}{raw}{packer}{wide}{big}{points}{kind}.vti')
    writer.SetFileName(names[-1]); writer.Write()
print(json.dumps(names))`,
      file(),
    );
    expect(names).toHaveLength(576);
    for (const name of names) {
      const { cells, spacing, values } = openVti(readFileSync(name), name).read('phi');
      expect([cells, spacing, [...values]], name).toEqual([
        [7, 5, 3],
        [2, 3, 4],
        Array.from({ length: 105 }, (_, at) => at - 9),
      ]);
    }
    for (const packer of [1, 2, 3]) {
      const whole = readFileSync(file(`21${packer}001f4.vti`));
      expect(() => openVti(whole.subarray(0, -80), 'cut.vti').read('phi')).toThrow(/cut\.vti: .*damaged/);
    }
  });

  test.skipIf(!vtk)('in each of the 48 upright directions, a sample lies where VTK puts it', () => {
    const written = vtk!(
      `import itertools, numpy as np
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter
from vtkmodules.util.numpy_support import numpy_to_vtk
written = []
for order, signs in itertools.product(itertools.permutations(range(3)), itertools.product([1, -1], repeat=3)):
    image = vtkImageData()
    image.SetDimensions(4, 3, 2); image.SetSpacing(2, 3, 5)
    image.SetDirectionMatrix(*(np.eye(3)[list(order)] * signs).ravel())
    array = numpy_to_vtk(np.arange(24.0), deep=True); array.SetName('phi')
    image.GetPointData().AddArray(array)
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(image); writer.SetFileName(f'{sys.argv[1]}/turned{len(written)}.vti'); writer.Write()
    points = np.array([image.GetPoint(at) for at in range(24)])
    along = [np.unique(points[:, axis]) for axis in range(3)]
    written.append([writer.GetFileName(), [len(a) for a in along], [a[1] - a[0] for a in along], np.lexsort(points.T).tolist()])
print(json.dumps(written))`,
      file(),
    );
    expect(written).toHaveLength(48);
    for (const [name, ...expected] of written) {
      const { cells, spacing, values } = openVti(readFileSync(name), name).read('phi');
      expect([cells, spacing, [...values]], name).toEqual(expected);
    }
  });

  test('LZ4 is unpacked, a flip is followed, and a slant is refused', () => {
    const phiOf = (bytes) => [...openVti(Buffer.from(bytes), 'a.vti').read('phi').values];
    const flipped = fixture('direction-flipped.vti').toString();
    const upright = flipped.replace('"-1 0 0', '"1 0 0');
    const stored = phiOf(upright);
    const mirrored = stored.map((_, at) => stored[at + 23 - 2 * (at % 24)]);
    expect(mirrored).not.toEqual(stored);
    expect(phiOf(fixture('lz4.vti'))).toEqual(stored);
    expect(phiOf(flipped)).toEqual(mirrored);
    expect(phiOf(upright.replace('Spacing="', 'Spacing="-'))).toEqual(mirrored);
    expect(() => phiOf(flipped.replace('-1 0 0 0 1 0', '0.8 -0.6 0 0.6 0.8 0'))).toThrow(/Direction \(0.8 -0.6 0 /);
  });

  test('another kind of file, and one past the limit, are refused', () => {
    expect(() => openVti(Buffer.from('x,y\n1,2'), 'a.csv')).toThrow(/neither a VTK XML image nor a picture/);
    const huge = '<VTKFile><ImageData WholeExtent="0 9999 0 9999 0 0"><PointData><DataArray type="Int8" Name="a">';
    expect(() => openVti(Buffer.from(huge), 'a.vti').read('a')).toThrow(/more than a case can hold/);
  });
});

describe('pictures', () => {
  // White in the top left quarter only, so that every flip or turn shows.
  const grey = Array.from({ length: 32 * 16 }, (_, at) => (at % 32 < 16 && at < 32 * 8 ? 255 : 0));
  const picture = { width: 32, height: 16, rgb: Uint8Array.from(grey.flatMap((value) => [value, value, value])) };
  const corners = (bytes: Uint8Array) => {
    const { cells, values } = readImage(Buffer.from(bytes), 'picture');
    return [cells, [0, 31, 15 * 32, 15 * 32 + 31].map((at) => Math.round(values[at] * 20) / 20)];
  };
  const UPRIGHT = [
    [32, 16],
    [0, 0, 1, 0],
  ];

  test('the top of a picture is the top of the box', () => {
    expect(corners(pngOf(picture, 72))).toEqual(UPRIGHT);
    expect(corners(tiffOf(picture, 72))).toEqual(UPRIGHT);
  });

  test('transparency is white', () => {
    const data = Uint8Array.from(grey.flatMap((value) => [0, 255 - value]));
    expect(corners(encode({ width: 32, height: 16, channels: 2, data }))).toEqual(UPRIGHT);
  });

  test.skipIf(!hasProgram('convert')).each([
    ['one-bit.png', '-monochrome'],
    ['palette.png', '-define png:color-type=3'],
    ['deep.png', '-define png:bit-depth=16 -interlace PNG'],
    ['two-bit.png', '-define png:bit-depth=2 -define png:color-type=0 -interlace PNG'],
    ['photo.jpg', '-quality 95'],
    ['grey.jpg', '-colorspace Gray -interlace JPEG'],
    ['deep.tif', '-depth 16 -compress LZW'],
    ['rgb.tif', '-type TrueColor -depth 8 -compress None -endian MSB'],
    ['palette.tif', '-type Palette -depth 8 -compress None'],
    ['cmyk.tif', '-colorspace CMYK -depth 8 -compress Zip'],
    ['jpeg.tif', '-type TrueColor -depth 8 -compress JPEG -quality 100'],
    ['fax.tif', '-monochrome -compress Fax'],
    ['one-bit.tif', '-monochrome -depth 1 -compress None'],
  ])('%s from ImageMagick', (name, options) => {
    const draw = ['-size', '32x16', 'xc:black', '+antialias', '-fill', 'white', '-draw', 'rectangle 0,0 15,7'];
    output('convert', ...draw, ...options.split(' '), file(name));
    expect(corners(readFileSync(file(name)))).toEqual(UPRIGHT);
  });

  test('a photograph is turned as its camera says', () => {
    // Turned a quarter anticlockwise, the white quarter lies at the bottom left; EXIF's orientation 6 turns it back.
    const turned = Array.from({ length: 16 * 32 }, (_, at) => (at % 16 < 8 && at >= 16 * 16 ? 255 : 0));
    const jpeg = encodeJpeg(
      { width: 16, height: 32, data: turned.flatMap((value) => [value, value, value, 255]) },
      95,
    ).data;
    const exif = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');
    expect(corners(Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]))).toEqual(UPRIGHT);
  });

  test('a picture that is cut short is refused', () => {
    expect(() => corners(pngOf(picture, 72).subarray(0, 70))).toThrow(/picture: The picture cannot be read/);
  });
});

describe('pictures from instruments', () => {
  const read = (name: string, choice = {}) => readImage(fixture(name), name, choice);
  const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

  test('a tiled picture is a white disc on grey', () => {
    const { cells, values } = read('tiled-lzw.tif');
    expect(cells).toEqual([512, 512]);
    expect([values[0], values[256 * 513]]).toEqual([expect.closeTo(0.4, 6), 1]);
    // The mean and the count that tifffile gives: 19.8 %.
    expect(255 * meanOf(values)).toBeCloseTo(132.20025, 4);
    expect(values.filter((value) => value > 0.5)).toHaveLength(51_953);
  });

  test('a stack is a volume, with its first page at the bottom', () => {
    const { cells, values } = read('stack.tif');
    expect([cells, meanOf(values), values[255], values[256]]).toEqual([[8, 8, 8], 0.5, 0, 1]);
    expect(read('stack.tif', { slice: -1 })).toMatchObject({ cells: [8, 8], values: new Float32Array(64).fill(1) });
  });

  // The mean and the start of the bottom row, as tifffile and Pillow read them.
  test.each([
    ['packbits.tif', [24, 16], 126.638, [0, 59, 119, 178, 238, 34]],
    ['bigtiff.tif', [24, 16], 126.638, [0, 59, 119, 178, 238, 34]],
    ['interlaced-1bit.png', [21, 13], (255 * 131) / 273, [0, 0, 0, 255, 255, 0]],
  ])('%s', (name, size, mean, row) => {
    const { cells, values } = read(name);
    expect([cells, [...values.subarray(0, 6)].map((value) => Math.round(255 * value))]).toEqual([size, row]);
    expect(255 * meanOf(values)).toBeCloseTo(mean, 3);
  });

  /** What the files of `kinds` show, 19 wide and 18 high, with y counted from the top. */
  const pattern = (x: number, y: number, shift = 0) => ((x * x + 3 * y + shift) % 16) / 15;
  const errorOf = (values, expected) =>
    Math.max(
      ...values.map((value, at) =>
        Math.abs(value - expected(at % 19, 17 - (Math.floor(at / 19) % 18), Math.floor(at / 342))),
      ),
    );

  test.each(readdirSync(new URL('../../../fixtures/pictures/kinds', import.meta.url)))('%s', (name) => {
    const { cells, values } = read(`kinds/${name}`);
    const expected = (x, y) => (name.startsWith('1-bit') ? Math.round(pattern(x, y)) : pattern(x, y));
    expect(cells).toEqual([19, 18]);
    expect(errorOf(values, expected)).toBeLessThan(name.startsWith('half') ? 3e-4 : 1e-6);
  });

  test.each(['imagej.tif', 'imagej-one-page.tif', 'ome.tif'])('%s gives one channel at one time, to scale', (name) => {
    const { cells, spacing, calibrated, values } = read(name, { channel: 1, frame: 0 });
    expect([cells, spacing.map((step) => Math.round(1e9 * step)), calibrated]).toEqual([
      [19, 18, 3],
      [200, 250, 700],
      true,
    ]);
    // Each plane is shifted by its slice, 3 for each channel and 7 for each frame.
    expect(errorOf(values, (x, y, z) => pattern(x, y, z + 3))).toBeLessThan(1e-6);
    expect(errorOf(read(name, { channel: 0, frame: 1 }).values, (x, y, z) => pattern(x, y, z + 7))).toBeLessThan(1e-6);
    expect(() => read(name)).toThrow(/2 channels, and one is needed.*--channel from 0 to 1/);
    expect(() => read(name, { channel: 0 })).toThrow(/2 frames/);
    expect(() => read(name, { channel: 2 })).toThrow(/no channel 2/);
  });

  test('pages that make no volume are refused, and a thumbnail is passed over', () => {
    expect(() => read('four-axes.tif')).toThrow(/2 × 2 × 18 × 19, and does not say which axis/);
    expect(() => read('uneven.tif')).toThrow(/first is 19 × 18, and page 3 is 10 × 9/);
    expect(read('kinds/thumbnail.tif').cells).toEqual([19, 18]);
  });

  test('a picture past the limit is refused from its header, and one that is cut short is never padded', () => {
    const png = Buffer.from(fixture('interlaced-1bit.png')).fill(1, 17, 18).fill(1, 21, 22);
    expect(() => readImage(png, 'a')).toThrow(/65557 × 65549 samples are more/);
    const stack = fixture('imagej-one-page.tif');
    const edited = (from, to) => Buffer.from(stack.toString('latin1').replace(from, to), 'latin1');
    const deep = edited(/images=12\nchannels=2\nslices=3\nframes=2/, 'images=99999\nslices=99999\n'.padEnd(38));
    expect(() => readImage(deep, 'a')).toThrow(/19 × 18 × 99999 samples are more/);
    expect(() => readImage(edited('slices=3', 'slices=4'), 'a')).toThrow(/lists 16 planes, and it holds 12/);
    expect(() => readImage(stack.subarray(0, -9), 'a', { channel: 1, frame: 1 })).toThrow(/cut short/);
    const lzw = Buffer.from(fixture('tiled-lzw.tif')).fill(255, 2000, 2040);
    expect(() => readImage(lzw, 'a')).toThrow(/compressed data is damaged/);
  });
});
