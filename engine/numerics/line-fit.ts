/** A least-squares line through points that arrive one at a time, by Welford's updates. */
export interface LineFit {
  count: number;
  meanX: number;
  meanY: number;
  spreadX: number;
  covariance: number;
}

export function emptyFit(): LineFit {
  return { count: 0, meanX: 0, meanY: 0, spreadX: 0, covariance: 0 };
}

export function addPoint(fit: LineFit, x: number, y: number): void {
  const deviation = x - fit.meanX;
  fit.count++;
  fit.meanX += deviation / fit.count;
  fit.meanY += (y - fit.meanY) / fit.count;
  fit.spreadX += deviation * (x - fit.meanX);
  fit.covariance += deviation * (y - fit.meanY);
}

/** NaN until there are two different x. */
export function slopeOf(fit: LineFit): number {
  return fit.covariance / fit.spreadX;
}
