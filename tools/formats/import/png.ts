// The first row of a picture is y = 0, and the layers of a cubic lattice follow one another downwards.
import { inflateSync } from 'node:zlib';
import { convertIndexedToRgb, type DecodedPng, decode } from 'fast-png';
import { InputError, messageOf } from '../../../engine/errors.js';
import { readBytes } from '../../../engine/storage/lines.js';
import { hexOf } from '../../../systems/palette.js';
import { type GridFrame, Labels, MOST_POINTS } from './frame.js';

const SIGNATURE_BYTES = 8;
const NEEDED_CHUNKS = ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'];
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** Each pixel's label is its colour, as #rrggbb, with its opacity after that unless it is opaque. */
export function* readPng(path: string): Generator<GridFrame> {
  const image = decodePng(path);
  const { width, height, palette, depth } = image;
  const [samples, channels] = palette ? [convertIndexedToRgb(image), palette[0].length] : [image.data, image.channels];
  const perRow = Math.ceil((width * depth) / 8);
  const sampleAt = (place: number): number => {
    if (palette || depth >= 8) return samples[place] >> (!palette && depth === 16 ? 8 : 0);
    const bit = (place % width) * depth;
    const grey =
      (samples[Math.floor(place / width) * perRow + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
    return (255 * grey) / (2 ** depth - 1);
  };
  const labels = new Labels(path, 0);
  const known = new Map<number, number>();
  const kinds = new Uint8Array(width * height).map((_, pixel) => {
    const given = Array.from({ length: channels }, (_, channel) => sampleAt(channels * pixel + channel));
    const key = given.reduce((sum, value) => 256 * sum + value);
    if (!known.has(key)) {
      const [red, green, blue, opacity = 255] = channels < 3 ? [given[0], given[0], ...given] : given;
      known.set(key, labels.numberOf(hexOf(opacity === 255 ? [red, green, blue] : [red, green, blue, opacity])));
    }
    return known.get(key) as number;
  });
  yield { labels, kinds, shape: [height, width] };
}

function decodePng(path: string): DecodedPng {
  const bytes = readBytes(path, 0, 2 ** 31 - 1);
  try {
    return decode(essentialsOf(bytes), { checkCrc: true });
  } catch (error) {
    throw new InputError(`Cannot read the picture ${path}: ${messageOf(error)}.`);
  }
}

/** The file without its notes and profiles, once its pixels are known to decompress to just what its header says. */
function essentialsOf(bytes: Buffer): Buffer {
  const chunks: Buffer[] = [];
  for (let at = SIGNATURE_BYTES; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at))
    chunks.push(bytes.subarray(at, at + 12 + bytes.readUInt32BE(at)));
  const named = (...names: string[]): Buffer[] =>
    chunks.filter((chunk) => names.includes(chunk.toString('latin1', 4, 8)));
  const [header, another] = named('IHDR');
  if (header?.length !== 25 || another) throw new Error('its header is damaged');
  const [width, height] = [header.readUInt32BE(8), header.readUInt32BE(12)];
  if (width * height > MOST_POINTS || width * height === 0)
    throw new Error(`it must have from 1 to ${MOST_POINTS} pixels`);
  const length = height * (1 + Math.ceil((width * header[16] * (CHANNELS[header[17]] ?? 0)) / 8));
  // Interlacing adds up to two bytes to each row of each of its passes.
  const { length: found } = inflateSync(Buffer.concat(named('IDAT').map((chunk) => chunk.subarray(8, -4))), {
    maxOutputLength: length + 4 * height + 16,
  });
  if (found < length) throw new Error('it has fewer pixels than its header says');
  return Buffer.concat([bytes.subarray(0, SIGNATURE_BYTES), ...named(...NEEDED_CHUNKS)]);
}
