import { z } from 'zod';
import { FixedStepSolver } from '../fixed-steps.js';
import { type GridModel, grid } from './grid.js';

export const timeStepOption = { timeStep: z.number().positive() };

/** What moves the fields of a grid on. */
export abstract class FieldSolver<
  Options extends { timeStep: number } = { timeStep: number },
> extends FixedStepSolver<Options> {
  protected readonly model: GridModel = this.context.model(grid);
}
