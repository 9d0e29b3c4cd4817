import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';

/** What a report's page is given to draw. */
export function contentOf(path) {
  const [, data] = /<script id="content"[^>]*>([^<]*)</.exec(readFileSync(path, 'utf8'));
  const content = JSON.parse(inflateSync(Buffer.from(data, 'base64')));
  const figures = Object.fromEntries(
    content.sections.toReversed().flatMap((section) => section.figures.map((figure) => [figure.title, figure])),
  );
  return { ...content, figures };
}
