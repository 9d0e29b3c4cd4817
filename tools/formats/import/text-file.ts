import { InputError } from '../../../engine/errors.js';
import { numberIn } from '../../../engine/scenario/text.js';
import { linesOf } from '../../../engine/storage/lines.js';
import { MOST_POINTS } from './frame.js';

/** A text file that is read line by line. Its complaints name the line. */
export class TextFile {
  private readonly lines: Generator<string>;
  private number = 0;

  constructor(readonly path: string) {
    this.lines = linesOf(path);
  }

  /** Nothing at the end of the file. */
  line(): string | undefined {
    this.number++;
    return this.lines.next().value;
  }

  /** The next line that holds more than a # comment. Nothing at the end of the file. */
  content(): { words: string[]; comment: string } | undefined {
    for (let line = this.line(); line !== undefined; line = this.line()) {
      const hash = line.indexOf('#');
      const text = (hash < 0 ? line : line.slice(0, hash)).trim();
      if (text) return { words: text.split(/\s+/), comment: hash < 0 ? '' : line.slice(hash + 1).trim() };
    }
    return undefined;
  }

  /** The words of the next such line, which must be there and have at least so many. */
  words(least = 1): string[] {
    const words = this.content()?.words ?? this.fail('The file ends in the middle of a frame');
    return words.length >= least ? words : this.fail(`It has ${words.length} columns, where ${least} are needed`);
  }

  real(word = ''): number {
    const value = numberIn(word);
    return Number.isFinite(value) ? value : this.fail(`"${word.slice(0, 40)}" is not a finite number`);
  }

  count(word?: string): number {
    const value = this.real(word);
    return Number.isInteger(value) && value >= 0 && value <= MOST_POINTS
      ? value
      : this.fail(`${value} is not a count from 0 to ${MOST_POINTS}`);
  }

  fail(why: string): never {
    throw new InputError(`${this.path}:${this.number}: ${why}.`);
  }
}
