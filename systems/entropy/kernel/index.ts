import { addTo, real, word } from '../../../engine/parallel/kernel/records';
import { Logged } from '../../reactions/journal-layout';
import { entropyOf, Sum } from '../layout';

/**
 * Adds so many words of events to the `Sum`s of their ways. `drives` has a double for each way, and `undirected` a byte
 * for each pathway.
 */
export function account(events: usize, words: i32, sums: usize, drives: usize, undirected: usize, beta: f64): void {
  for (let event = events; event < events + 4 * words; event += 4 * Logged.Words) {
    const way = word(event, Logged.Way);
    const energy = real(event, Logged.Energy);
    // Most events are hops that cost nothing.
    if (energy === 0 && load<u8>(undirected + (way >> 1)) === 1) continue;
    const drive = load<f64>(drives + 8 * way);
    const own = sums + 8 * Sum.Count * way;
    addTo(own, Sum.Events, 1);
    addTo(own, Sum.Heat, drive - energy);
    addTo(own, Sum.Work, drive);
    addTo(own, Sum.Entropy, entropyOf(energy, drive, beta));
  }
}
