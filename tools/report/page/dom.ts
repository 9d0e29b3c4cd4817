type Child = Node | string | false | undefined;

/** Text among the children is only ever text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export function svgElement(tag: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

/** Calls back with the place of the option chosen. */
export function chooser(
  ariaLabel: string,
  options: readonly string[],
  choose: (place: number) => void,
): HTMLSelectElement {
  const select = element(
    'select',
    { ariaLabel, hidden: options.length < 2 },
    ...options.map((option) => element('option', {}, option)),
  );
  select.onchange = () => choose(select.selectedIndex);
  return select;
}

export function slider(ariaLabel: string, places: number, value: number, oninput: () => void): HTMLInputElement {
  return element('input', {
    type: 'range',
    ariaLabel,
    min: '0',
    max: String(places - 1),
    value: String(value),
    oninput,
  });
}

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name.replace(/[^\p{L}\d_.-]+/gu, '-') }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveCanvas(name: string, canvas: HTMLCanvasElement): void {
  canvas.toBlob((picture) => picture && save(`${name}.png`, picture));
}

/** The bytes that were deflated and put in base 64. */
export async function inflate(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Uint8Array(
    await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer(),
  );
}

export function brief(value: number, digits = 5): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-4)
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}
