// Paints one frame of a film.

import { cross, difference, type Triple, unitVector } from '../../../engine/space/geometry.js';
import { mixed, type Rgb } from '../../../systems/palette.js';
import type { Film } from '../content.js';
import { cssOf } from './colors.js';
import { element } from './dom.js';

/** The longer side of the picture, in pixels. */
const SIDE = 1200;
const PAPER: Rgb = [255, 255, 255];
/** How far the furthest particles fade into the paper, and in how many steps. */
const HAZE = 0.5;
const HAZE_STEPS = 8;

export interface Shot {
  /** For each site or particle: its species, and its place in the palette. */
  readonly species: Uint8Array;
  readonly shades: Uint8Array;
  readonly palette: readonly Rgb[];
  /** By species. */
  readonly hidden: readonly boolean[];
  /** For particles: all x, then all y and all z. */
  readonly coordinates: Uint16Array;
}

export interface Camera {
  /** Of a three-dimensional grid: the axis across which it is cut, and where. */
  axis: number;
  slice: number;
  /** Of particles: turns about the upright axis and the level one, in radians. */
  yaw: number;
  pitch: number;
  zoom: number;
}

function sized(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const scale = SIDE / Math.max(width, height);
  [canvas.width, canvas.height] = [width, height].map((length) => Math.max(1, Math.round(scale * length)));
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = cssOf(PAPER);
  context.fillRect(0, 0, canvas.width, canvas.height);
  return context;
}

export function paintGrid(
  canvas: HTMLCanvasElement,
  { size, aspect }: Film,
  { species, shades, palette, hidden }: Shot,
  { axis, slice }: Camera,
): void {
  const strides = [1, size[0], size[0] * size[1]];
  const [across, down] = [0, 1, 2].filter((other) => other !== axis);
  const image = new ImageData(size[across], size[down]);
  for (let row = 0, pixel = 0; row < image.height; row++) {
    for (let column = 0; column < image.width; column++, pixel += 4) {
      const site = slice * strides[axis] + row * strides[down] + column * strides[across];
      image.data.set(hidden[species[site]] ? PAPER : palette[shades[site]], pixel);
      image.data[pixel + 3] = 255;
    }
  }
  const sites = element('canvas', { width: image.width, height: image.height });
  sites.getContext('2d')?.putImageData(image, 0, 0);
  const context = sized(canvas, image.width, aspect * image.height);
  context.imageSmoothingEnabled = false;
  context.drawImage(sites, 0, 0, canvas.width, canvas.height);
}

/** Balls in parallel projection, the furthest first, inside the outline of the box. */
export function paintPoints(
  canvas: HTMLCanvasElement,
  { size, diameter, triangles }: Film,
  shot: Shot,
  { yaw, pitch, zoom }: Camera,
): void {
  const isSolid = size.length === 3;
  const diagonal = Math.hypot(...size);
  const context = isSolid ? sized(canvas, 1, 1) : sized(canvas, size[0], size[1]);
  const scale = (zoom * SIDE) / (isSolid ? 0.95 * diagonal : Math.max(...size));
  const [turn, tip] = isSolid ? [yaw, pitch] : [0, 0];
  const project = (fractions: readonly number[]): number[] => {
    const [x, y, z = 0] = size.map((length, axis) => (fractions[axis] - 0.5) * length);
    const [level, behind] = [x * Math.cos(turn) - z * Math.sin(turn), x * Math.sin(turn) + z * Math.cos(turn)];
    const [upright, depth] = [y * Math.cos(tip) - behind * Math.sin(tip), y * Math.sin(tip) + behind * Math.cos(tip)];
    return [canvas.width / 2 + scale * level, canvas.height / 2 + scale * upright, depth / diagonal + 0.5];
  };

  context.strokeStyle = '#9aa3ad';
  context.lineWidth = 2;
  const cornerAt = (bits: number): number[] => project([bits & 1, (bits >> 1) & 1, bits >> 2]);
  for (let corner = 0; corner < 8; corner++) {
    for (const edge of [1, 2, 4].filter((bit) => !(corner & bit))) {
      const [from, to] = [cornerAt(corner), cornerAt(corner | edge)];
      context.stroke(new Path2D(`M${from[0]},${from[1]}L${to[0]},${to[1]}`));
    }
  }

  const { species, shades, palette, hidden, coordinates } = shot;
  const placeOf = (particle: number): number[] =>
    project([0, 1, 2].map((axis) => coordinates[axis * species.length + particle] / 65535));
  if (triangles) {
    paintTriangles(context, triangles, [...species.keys()].map(placeOf), shot, scale * diagonal);
    return;
  }
  const balls = [...species.keys()]
    .filter((particle) => !hidden[species[particle]])
    .map((particle) => [...placeOf(particle), shades[particle]]);
  const radius = Math.max(1.5, (scale * diameter) / 2);
  const sprites = new Map<number, HTMLCanvasElement>();
  for (const [x, y, depth, shade] of balls.sort((a, b) => b[2] - a[2])) {
    const haze = isSolid ? Math.round(depth * HAZE_STEPS) : 0;
    const sprite = sprites.get(256 * haze + shade) ?? ballOf(palette[shade], HAZE * (haze / HAZE_STEPS) ** 2, radius);
    sprites.set(256 * haze + shade, sprite);
    context.drawImage(sprite, x - radius, y - radius, 2 * radius, 2 * radius);
  }
}

/** The furthest first, each darker the more it is turned away. */
function paintTriangles(
  context: CanvasRenderingContext2D,
  triangles: readonly number[],
  places: readonly number[][],
  { shades, palette }: Shot,
  depthInPixels: number,
): void {
  const faces = Array.from({ length: triangles.length / 3 }, (_, nth) => triangles.slice(3 * nth, 3 * nth + 3));
  const depthOf = ([first, second, third]: number[]): number => places[first][2] + places[second][2] + places[third][2];
  context.lineWidth = 1;
  for (const corners of faces.sort((a, b) => depthOf(b) - depthOf(a))) {
    const [first, second, third] = corners.map(
      (vertex): Triple => [places[vertex][0], places[vertex][1], depthInPixels * places[vertex][2]],
    );
    const facing = Math.abs(unitVector(cross(difference(second, first), difference(third, first)))[2]) || 0;
    const shade = Math.round(corners.reduce((sum, vertex) => sum + shades[vertex], 0) / 3);
    context.fillStyle = context.strokeStyle = cssOf(mixed(palette[shade], [0, 0, 0], 0.45 * (1 - facing)));
    context.beginPath();
    for (const [x, y] of [first, second, third, first]) context.lineTo(x, y);
    context.fill();
    context.stroke();
  }
}

function ballOf(color: Rgb, haze: number, radius: number): HTMLCanvasElement {
  const half = Math.min(Math.ceil(radius), 128);
  const sprite = element('canvas', { width: 2 * half, height: 2 * half });
  const context = sprite.getContext('2d') as CanvasRenderingContext2D;
  const light = context.createRadialGradient(0.7 * half, 0.65 * half, 0, half, half, half);
  for (const [stop, shade] of [mixed(color, PAPER, 0.55), color, mixed(color, [0, 0, 0], 0.4)].entries()) {
    light.addColorStop([0, 0.55, 1][stop], cssOf(mixed(shade, PAPER, haze)));
  }
  context.fillStyle = light;
  context.arc(half, half, half, 0, 2 * Math.PI);
  context.fill();
  return sprite;
}
