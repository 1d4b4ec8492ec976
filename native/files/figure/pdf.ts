import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import {
  type Drawing,
  type ImageItem,
  type Item,
  pathData,
  type PathItem,
  type TextItem,
} from '#core/results/figure/display.ts';
import { fontPath } from './fonts.ts';

type Pdf = InstanceType<typeof PDFDocument>;

function drawPath(pdf: Pdf, item: PathItem): void {
  const { stroke, fill, lineWidth = 1, dash, fillOpacity } = item;
  const data = pathData(item);
  if (!data) return;
  if (fill) pdf.fillColor(fill, fillOpacity);
  if (stroke) pdf.strokeColor(stroke).lineWidth(lineWidth).lineJoin('round');
  if (dash?.length) pdf.addContent(`[${dash.map((length) => length.toFixed(3)).join(' ')}] 0 d`);
  pdf.path(data);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function drawText(pdf: Pdf, { x, y, runs, color, upright }: TextItem): void {
  pdf.translate(x, y).fillColor(color);
  if (upright) pdf.rotate(-90);
  for (const run of runs) {
    pdf
      .font(fontPath(run.face), run.size)
      .text(run.text, run.x, -run.rise, { lineBreak: false, baseline: 'alphabetic' });
  }
}

/** Written as an object of our own, because `pdf.image` cannot ask for interpolation. */
function drawImage(pdf: Pdf, { box, picture, smooth }: ImageItem): void {
  const image = pdf.ref({
    Type: 'XObject',
    Subtype: 'Image',
    Width: picture.width,
    Height: picture.height,
    ColorSpace: 'DeviceRGB',
    BitsPerComponent: 8,
    Interpolate: smooth,
  });
  image.end(picture.rgb);
  const name = `Image${image.id}`;
  pdf.page.xobjects[name] = image;
  pdf.transform(box.width, 0, 0, -box.height, box.x, box.y + box.height).addContent(`/${name} Do`);
}

function draw(pdf: Pdf, item: Item): void {
  pdf.save();
  if (item.kind === 'path') drawPath(pdf, item);
  else if (item.kind === 'text') drawText(pdf, item);
  else if (item.kind === 'image') drawImage(pdf, item);
  else {
    pdf.rect(item.box.x, item.box.y, item.box.width, item.box.height).clip();
    for (const inner of item.items) draw(pdf, inner);
  }
  pdf.restore();
}

export function pdfOf({ title, width, height, items }: Drawing): Promise<Uint8Array> {
  const info = { Title: title, Creator: 'Liquidus' };
  const pdf = new PDFDocument({ size: [width, height], margin: 0, font: fontPath('regular'), info, pdfVersion: '1.4' });
  for (const item of items) draw(pdf, item);
  pdf.end();
  return buffer(pdf);
}
