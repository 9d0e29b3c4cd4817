import type { Figure, Plot } from '../content.js';
import { brief, button, chooser, element, save, saveCanvas, svgElement } from './dom.js';
import { type Drawing, draw, type Viewpoint } from './drawing.js';

/** A saved PNG has so many pixels for each of the page's. */
const SHARPNESS = 4;
/** A shorter drag is taken for a click. */
const LEAST_DRAG = 6;

/** A figure's card: one of its plots at a time, to zoom in on and to save. */
export class FigureCard {
  readonly node: HTMLElement;
  private readonly holder = element('div', { className: 'plot' });
  private readonly caption = element('span');
  private readonly readout = element('span', { className: 'readout' });
  private readonly logButtons = (['x', 'y'] as const).map((axis) => ({
    axis,
    node: button(`log ${axis}`, () => this.toggleLog(axis)),
  }));
  private readonly reset = button('reset', () => this.zoomTo(undefined));
  private plot: Plot;
  private viewpoint: Viewpoint = { log: { x: false, y: false } };
  private drawing?: Drawing;

  constructor(private readonly figure: Figure) {
    [this.plot] = figure.plots;
    const choice = chooser(
      'What to plot',
      figure.plots.map(({ name }) => name),
      (place) => this.show(figure.plots[place]),
    );
    const tools = [
      this.reset,
      ...this.logButtons.map(({ node }) => node),
      button('SVG', () => this.saveSvg()),
      button('PNG', () => this.savePng()),
    ];
    this.node = element(
      'figure',
      { className: 'card', ariaLabel: figure.title },
      element('header', {}, element('h3', {}, figure.title), choice),
      this.holder,
      element('div', { className: 'controls' }, this.readout, element('span', { className: 'tools' }, ...tools)),
      element('figcaption', {}, this.caption, figure.note && element('small', {}, figure.note)),
    );
    this.show(this.plot);
  }

  private get fileName(): string {
    return this.figure.plots.length > 1 ? `${this.figure.title}-${this.plot.name}` : this.figure.title;
  }

  private show(plot: Plot): void {
    this.plot = plot;
    this.caption.textContent = `${plot.description}.`;
    this.viewpoint = { log: { x: Boolean(plot.x.log), y: Boolean(plot.y.log) } };
    this.zoomTo(undefined);
  }

  private toggleLog(axis: 'x' | 'y'): void {
    this.viewpoint.log[axis] = !this.viewpoint.log[axis];
    this.zoomTo(undefined);
  }

  private zoomTo(zoom: Viewpoint['zoom']): void {
    this.viewpoint.zoom = zoom;
    this.reset.hidden = !zoom;
    for (const { axis, node } of this.logButtons) {
      node.ariaPressed = String(this.viewpoint.log[axis]);
      node.hidden = Boolean(this.plot.corners) || (axis === 'y' && this.plot.look === 'lineage');
    }
    this.drawing = draw(this.plot, this.viewpoint);
    this.listenTo(this.drawing);
    this.holder.replaceChildren(this.drawing);
  }

  /** Dragging out a rectangle zooms to it, and a double click zooms out. */
  private listenTo(drawing: Drawing): void {
    const placeOf = ({ clientX, clientY }: PointerEvent): DOMPoint =>
      new DOMPoint(clientX, clientY).matrixTransform(drawing.getScreenCTM()?.inverse());
    const valueAt = (axis: 'x' | 'y', pixel: number): number => drawing.scale(axis)?.invert?.(pixel);
    let drag: { from: DOMPoint; outline: SVGElement } | undefined;
    drawing.onpointerdown = (event) => {
      drag = {
        from: placeOf(event),
        outline: drawing.appendChild(svgElement('path', { fill: '#0072b222', stroke: '#0072b2' })),
      };
      drawing.setPointerCapture(event.pointerId);
    };
    drawing.onpointermove = (event) => {
      const { x, y } = placeOf(event);
      this.readout.textContent = `${brief(valueAt('x', x), 4)}, ${brief(valueAt('y', y), 4)}`;
      drag?.outline.setAttribute('d', `M${drag.from.x},${drag.from.y}H${x}V${y}H${drag.from.x}Z`);
    };
    drawing.onpointerup = (event) => {
      const [from, to] = [drag?.from, placeOf(event)];
      drag?.outline.remove();
      drag = undefined;
      if (!from || Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) < LEAST_DRAG) return;
      const [xs, ys] = [[from.x, to.x].sort((a, b) => a - b), [from.y, to.y].sort((a, b) => b - a)];
      this.zoomTo({ x: xs.map((pixel) => valueAt('x', pixel)), y: ys.map((pixel) => valueAt('y', pixel)) });
    };
    drawing.onpointerleave = () => this.readout.replaceChildren();
    drawing.ondblclick = () => this.zoomTo(undefined);
  }

  private svgText(): string {
    return new XMLSerializer().serializeToString(this.drawing as Drawing);
  }

  private saveSvg(): void {
    save(`${this.fileName}.svg`, new Blob([this.svgText()], { type: 'image/svg+xml' }));
  }

  private async savePng(): Promise<void> {
    const image = element('img', { src: `data:image/svg+xml,${encodeURIComponent(this.svgText())}` });
    await image.decode();
    const canvas = element('canvas', { width: SHARPNESS * image.width, height: SHARPNESS * image.height });
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    saveCanvas(this.fileName, canvas);
  }
}
