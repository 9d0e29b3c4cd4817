/** R, in J/(mol K). */
export const GAS_CONSTANT = 8.314462618;
/** In 1/mol. */
export const AVOGADRO = 6.02214076e23;
/** In J/K. */
export const BOLTZMANN = 1.380649e-23;
/** In J. */
export const ELECTRON_VOLT = 1.602176634e-19;
