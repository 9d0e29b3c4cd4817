// Two particles that have not yet met are in different droplets, in the same one, one in and one out, or both out.
import { bisect } from '../../engine/numerics/roots.js';

export interface Emulsion {
  readonly droplets: number;
  readonly dropletVolume: number;
  readonly volume: number;
  readonly diffusionInside: number;
  readonly diffusionOutside: number;
  readonly residenceTime: number;
  /** To enter one given droplet. */
  readonly entryTime: number;
  /** Within which two particles meet. */
  readonly radius: number;
}

/** Smoluchowski's time for two particles to meet in a volume. */
export function smoluchowskiTime(volume: number, diffusion: number, radius: number): number {
  return volume / (8 * Math.PI * diffusion * radius);
}

export function insideTime({ dropletVolume, diffusionInside, radius }: Emulsion): number {
  return smoluchowskiTime(dropletVolume, diffusionInside, radius);
}

export function outsideTime({ volume, droplets, dropletVolume, diffusionOutside, radius }: Emulsion): number {
  return smoluchowskiTime(volume - droplets * dropletVolume, diffusionOutside, radius);
}

/**
 * The slowest decay time of the states that can be reached. Each of the others is linked only to "one in, one out", by a
 * rate `to` it and one `back`, and loses pairs at the rate `meet`. Eliminating them, a decay rate λ solves
 *
 *     λ = Σ to (meet − λ)/(back + meet − λ)
 *
 * and the slowest lies below the first pole. With less than one droplet on average, there is never a second.
 */
export function encounterTime(emulsion: Emulsion): number {
  const { droplets, residenceTime, entryTime } = emulsion;
  if (droplets === 0) return outsideTime(emulsion);
  const [leave, enter] = [1 / residenceTime, 1 / entryTime];
  const states = [
    { to: Math.max(0, droplets - 1) * enter, back: 2 * leave, meet: 0 },
    { to: Math.min(1, droplets) * enter, back: 2 * leave, meet: 1 / insideTime(emulsion) },
    { to: leave, back: 2 * droplets * enter, meet: 1 / outsideTime(emulsion) },
  ].filter(({ to }) => to > 0);
  const pole = (1 - 1e-15) * Math.min(...states.map(({ back, meet }) => back + meet));
  const excess = (rate: number): number =>
    states.reduce((sum, { to, back, meet }) => sum + (to * (meet - rate)) / (back + meet - rate), -rate);
  return 1 / (bisect(excess, 0, pole) ?? pole);
}
