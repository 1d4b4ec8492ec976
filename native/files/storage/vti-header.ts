import { type Box, type Grid, triple, wholeBox } from '#core/language/grid/grid.ts';

/** Each block is compressed on its own, so that a slice needs only the blocks that it crosses. */
export const BLOCK_BYTES = 32_768;
export const SAMPLE_TYPES = { Float32: Float32Array, Float64: Float64Array };
export const DATA_START = '<AppendedData encoding="raw">\n_';
export const DATA_END = '\n</AppendedData>\n</VTKFile>\n';

export interface StoredArray {
  name: string;
  type: keyof typeof SAMPLE_TYPES;
  /** From the start of the appended data. */
  offset: number;
}

export interface Moment {
  step: number;
  time: number;
  grid: Grid;
}

/** One file's part of the fields at a moment. */
export interface ImagePiece extends Moment {
  box: Box;
}

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function extentOf({ cells }: Grid, { from, to }: Box): string {
  return from.map((first, axis) => (axis < cells.length ? `${first} ${to[axis]}` : '0 0')).join(' ');
}

function geometryOf(grid: Grid, box: Box): string {
  const origin = triple((axis) => grid.origin[axis] ?? 0).join(' ');
  const spacing = triple((axis) => grid.spacing[axis] ?? grid.spacing[0]).join(' ');
  return `WholeExtent="${extentOf(grid, box)}" Origin="${origin}" Spacing="${spacing}"`;
}

const scalarsOf = (arrays: readonly { name: string }[]): string =>
  arrays.length > 0 ? ` Scalars="${escaped(arrays[0].name)}"` : '';

/** Its length does not depend on the types or offsets, so that it can be written last, into room left for it. */
export function imageHeader({ step, time, grid, box }: ImagePiece, arrays: readonly StoredArray[]): string {
  const { cells, spacing, origin, walls } = grid;
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64"' +
      ' compressor="vtkZLibDataCompressor">',
    `<!-- liquidus ${JSON.stringify({ step, time, grid: { cells, spacing, origin, walls }, box })} -->`,
    `<ImageData ${geometryOf(grid, box)}>`,
    '<FieldData>',
    `<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray>`,
    '</FieldData>',
    `<Piece Extent="${extentOf(grid, box)}">`,
    `<CellData${scalarsOf(arrays)}>`,
    ...arrays.map(
      ({ name, type, offset }) =>
        `<DataArray type="${type}" Name="${escaped(name)}" format="appended" ${`offset="${offset}"`.padEnd(24)}/>`,
    ),
    '</CellData>',
    '</Piece>',
    '</ImageData>',
    DATA_START,
  ].join('\n');
}

/** The `.pvti` file that joins the ranks' pieces. */
export function parallelImageText(
  grid: Grid,
  arrays: readonly Omit<StoredArray, 'offset'>[],
  pieces: readonly { box: Box; file: string }[],
): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="PImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<PImageData ${geometryOf(grid, wholeBox(grid.cells))} GhostLevel="0">`,
    `<PCellData${scalarsOf(arrays)}>`,
    ...arrays.map(({ name, type }) => `<PDataArray type="${type}" Name="${escaped(name)}"/>`),
    '</PCellData>',
    ...pieces.map(({ box, file }) => `<Piece Extent="${extentOf(grid, box)}" Source="${file}"/>`),
    '</PImageData>',
    '</VTKFile>\n',
  ].join('\n');
}
