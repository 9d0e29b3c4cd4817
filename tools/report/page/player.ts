import { type Rgb, ramp, rgbOf } from '../../../systems/palette.js';
import type { Film } from '../content.js';
import { cssOf, distinct } from './colors.js';
import { brief, button, chooser, element, inflate, saveCanvas, slider } from './dom.js';
import { type Camera, paintGrid, paintPoints } from './scenes.js';

const MILLISECONDS_A_FRAME = 120;
const RADIANS_A_PIXEL = 0.008;
const NO_DROPLET: Rgb = [228, 230, 233];
const AXES = ['z', 'y', 'x'];

/** Shows a film, frame by frame. */
export class Player {
  readonly node: HTMLElement;
  private readonly canvas = element('canvas', { ariaLabel: 'The state at the chosen time' });
  private readonly time = element('output');
  private readonly legend = element('div', { className: 'legend' });
  private readonly play = button('play', () => this.togglePlaying());
  private readonly timeSlider: HTMLInputElement;
  private readonly camera: Camera = { axis: 2, slice: 0, yaw: 0.45, pitch: -0.3, zoom: 1 };
  private readonly hidden: boolean[];
  private layer = 0;
  private timer?: number;
  private loaded?: { place: number; bytes: Uint8Array<ArrayBuffer> };

  constructor(private readonly film: Film) {
    const { frames, layers, kind, size } = film;
    if (film.triangles) this.camera.pitch = 2.2;
    this.hidden = film.species.map(({ hidden }) => hidden);
    this.timeSlider = slider('Time', frames.length, frames.length - 1, () => this.seek());
    const colouring = chooser(
      'Colour by',
      layers.map(({ name }) => `colour by ${name}`),
      (layer) => {
        this.layer = layer;
        this.paint();
      },
    );
    // A single species has nothing to show, and a mixture shows more than its commonest species does.
    const best = layers.findIndex((layer) => layer.kind === (film.species.length === 1 ? 'field' : 'mixture'));
    this.layer = colouring.selectedIndex = Math.max(0, best);
    const saving = button('PNG', () => saveCanvas(`frame-${frames[this.loaded?.place ?? 0].time}`, this.canvas));
    const hint = kind === 'points' && size.length === 3 ? ' Drag to turn it, and scroll with Shift to zoom.' : '';
    this.node = element(
      'figure',
      { className: 'card player', ariaLabel: 'Trajectory' },
      element(
        'header',
        {},
        element('h3', {}, film.title ?? 'Trajectory'),
        colouring,
        element('span', { className: 'tools' }, saving),
      ),
      element('div', { className: 'screen' }, this.canvas),
      element('div', { className: 'controls' }, this.play, this.timeSlider, this.time),
      kind === 'grid' && size.length === 3 && this.sliceControls(),
      this.legend,
      element('figcaption', {}, element('small', {}, film.note + hint)),
    );
    if (hint) this.listenForTurns();
    this.seek();
  }

  private async seek(): Promise<void> {
    const place = this.timeSlider.valueAsNumber;
    const bytes = await inflate(this.film.frames[place].data);
    if (place !== this.timeSlider.valueAsNumber) return;
    this.loaded = { place, bytes };
    this.paint();
  }

  private togglePlaying(): void {
    clearInterval(this.timer);
    const step = (): void => {
      this.timeSlider.valueAsNumber = (this.timeSlider.valueAsNumber + 1) % this.film.frames.length;
      this.seek();
    };
    this.timer = this.timer === undefined ? setInterval(step, MILLISECONDS_A_FRAME) : undefined;
    this.play.textContent = this.timer === undefined ? 'play' : 'pause';
  }

  private paint(): void {
    const { film, loaded, layer, hidden } = this;
    if (!loaded) return;
    const { time, count, ranges } = film.frames[loaded.place];
    const layerAt = (nth: number): Uint8Array => loaded.bytes.subarray(nth * count, (nth + 1) * count);
    const coordinates = new Uint16Array(loaded.bytes.slice(film.layers.length * count).buffer);
    const shot = { species: layerAt(0), shades: layerAt(layer), palette: this.palette(), hidden, coordinates };
    (film.kind === 'grid' ? paintGrid : paintPoints)(this.canvas, film, shot, this.camera);
    this.time.textContent = `t = ${brief(time, 7)}`;
    this.showLegend(ranges[layer]);
  }

  private palette(): Rgb[] {
    const { kind } = this.film.layers[this.layer];
    if (kind === 'species') return this.film.species.map(({ color }) => rgbOf(color));
    if (kind === 'mixture') return [...(this.film.blends ?? [])];
    return Array.from({ length: 256 }, (_, byte) =>
      kind === 'field' ? ramp(byte / 255) : byte ? rgbOf(distinct(byte - 1)) : NO_DROPLET,
    );
  }

  /** Each species is a switch that hides it. A field has a colour bar, which spans this frame's values. */
  private showLegend([low, high]: readonly number[]): void {
    const { kind } = this.film.layers[this.layer];
    const switches = this.film.species.map(({ name, color }, nth) => {
      const entry = button(name, () => {
        this.hidden[nth] = !this.hidden[nth];
        this.paint();
      });
      entry.ariaPressed = String(!this.hidden[nth]);
      if (kind === 'species' || kind === 'mixture') entry.prepend(swatchOf(color));
      return entry;
    });
    const bar = swatchOf(
      `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((share) => cssOf(ramp(share))).join(', ')})`,
    );
    this.legend.replaceChildren(
      ...switches,
      ...(kind === 'field' ? [element('span', { className: 'bar' }, brief(low), bar, brief(high))] : []),
    );
  }

  private sliceControls(): HTMLElement {
    const { camera, film } = this;
    const where = element('output');
    const cut = (): void => {
      camera.slice = place.valueAsNumber;
      where.textContent = `${AXES[2 - camera.axis]} = ${camera.slice * film.stride}`;
      this.paint();
    };
    const place = slider('Slice', film.size[2], film.size[2] >> 1, cut);
    const across = chooser(
      'Slice across',
      AXES.map((axis) => `slice across ${axis}`),
      (nth) => {
        camera.axis = 2 - nth;
        place.max = String(film.size[camera.axis] - 1);
        cut();
      },
    );
    cut();
    return element('div', { className: 'controls' }, across, place, where);
  }

  private listenForTurns(): void {
    const { canvas, camera } = this;
    canvas.className = 'turnable';
    canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
    canvas.onpointermove = ({ pointerId, movementX, movementY }) => {
      if (!canvas.hasPointerCapture(pointerId)) return;
      camera.yaw += RADIANS_A_PIXEL * movementX;
      camera.pitch += RADIANS_A_PIXEL * movementY;
      this.paint();
    };
    canvas.onwheel = (event) => {
      if (!event.shiftKey && !event.ctrlKey) return;
      event.preventDefault();
      camera.zoom = Math.min(20, Math.max(0.5, camera.zoom * Math.exp(-(event.deltaY || event.deltaX) / 500)));
      this.paint();
    };
  }
}

function swatchOf(background: string): HTMLElement {
  const swatch = element('i');
  swatch.style.background = background;
  return swatch;
}
