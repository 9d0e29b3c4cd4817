import type { Axis, Content, Figure, Series } from './content.js';

/** The series of a quantity, and then those of the one that it is declared to stand beside, each named. */
export function together(
  name: string,
  own: readonly Series[],
  otherName = '',
  others: readonly Series[] = [],
): readonly Series[] {
  if (!others.some(({ y }) => y.some((value) => value !== null))) return own;
  const named =
    (quantity: string) =>
    (series: Series): Series => ({ ...series, label: [quantity, series.label].filter(Boolean).join(', ') });
  return [...own.map(named(name)), ...others.map((series) => ({ ...named(otherName)(series), isReference: true }))];
}

/** A run's report with another's film, and with the other's series in each plot of a value that both have. */
export function besideAnother(own: Content, other: Content): Content {
  const [ownName, otherName] = own.title === other.title ? ['this run', 'the other'] : [own.title, other.title];
  const paired = (figure: Figure): Figure => {
    const [plot] = figure.plots;
    const partner = other.sections[0].figures.find(({ title }) => title === figure.title)?.plots[0];
    if (!partner) return figure;
    const axisOf = (key: 'x' | 'y'): Axis => ({
      ...plot[key],
      log: plot[key].log || partner[key].log,
      unit: [...new Set([plot[key].unit, partner[key].unit])].filter(Boolean).join('; '),
    });
    return {
      ...figure,
      plots: [
        {
          ...plot,
          x: axisOf('x'),
          y: axisOf('y'),
          level: undefined,
          series: together(ownName, plot.series, otherName, partner.series),
        },
      ],
    };
  };
  const [first, ...later] = own.sections;
  return {
    ...own,
    status: `${own.status}. Beside it is ${other.title}, ${other.status}. Each has its own units`,
    film: own.film && { ...own.film, title: ownName },
    otherFilm: other.film && { ...other.film, title: otherName },
    sections: [{ ...first, figures: first.figures.map(paired) }, ...later],
  };
}
