// A lattice scenario's energy by brute force, sharing no code with the product.
const STEPS = {
  square: [
    [1, 0],
    [0, 1],
  ],
  triangular: [
    [1, 0],
    [0, 1],
    [1, 1],
  ],
  cubic: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** Each bond as [site, site], and each contact with a wall as [site, wall's name]. */
export function contactsOf({ lattice, size, walls = [] }) {
  const contacts = [];
  const strides = size.map((_, axis) => size.slice(0, axis).reduce((product, length) => product * length, 1));
  for (let site = 0; site < strides.at(-1) * size.at(-1); site++) {
    for (const [step, sign] of STEPS[lattice].flatMap((forward) => [
      [forward, 1],
      [forward, -1],
    ])) {
      const reached = size.map((length, axis) => (Math.floor(site / strides[axis]) % length) + sign * step[axis]);
      const wall = reached.findLastIndex((at, axis) => walls.includes('xyz'[axis]) && (at < 0 || at >= size[axis]));
      const other = reached.reduce((id, at, axis) => id + ((at + size[axis]) % size[axis]) * strides[axis], 0);
      if (wall >= 0) contacts.push([site, `${'xyz'[wall]}${reached[wall] < 0 ? 'Low' : 'High'}`]);
      else if (sign === 1 && other !== site) contacts.push([site, other]);
    }
  }
  return contacts;
}

export function hamiltonian({ space, species, bonds, wallEnergies = {} }) {
  const names = Object.keys(species);
  const contacts = contactsOf(space);
  return (state) => {
    const at = (site) => names[state[site]];
    let energy = [...state].reduce((sum, _, site) => sum + (species[at(site)].energy ?? 0), 0);
    for (const [site, other] of contacts) {
      if (typeof other === 'string') energy += wallEnergies[other]?.[at(site)] ?? 0;
      else energy += bonds[`${at(site)}-${at(other)}`] ?? bonds[`${at(other)}-${at(site)}`] ?? 0;
    }
    return energy;
  };
}
