// The potentials, at four squared distances. A lane beyond the cutoff, or at 0, may give anything.
import { firstColumn, fourthColumn, lacking, secondColumn, thirdColumn } from '../../../engine/parallel/kernel/lanes';
import { address, four, spread, word } from '../../../engine/parallel/kernel/records';
import { Found } from '../../../engine/space/layout';
import { Field, Kind, Law, TABLE_PIECES } from '../layout';

/** Inside the core of a table. It is finite, so that differences of energies are numbers. */
const OVERLAP: f32 = 1e24;

/** The force over the distance, in whole units. */
export function lennardJonesForce(law: usize, squared: v128): v128 {
  const square = f32x4.div(spread(law, Law.SigmaSquared), squared);
  const sixth = f32x4.mul(f32x4.mul(square, square), square);
  return f32x4.mul(f32x4.mul(f32x4.mul(spread(law, Law.Strength), square), sixth), f32x4.sub(sixth, f32x4.splat(0.5)));
}

export function tableForce(law: usize, squared: v128): v128 {
  const distance = f32x4.sqrt(squared);
  return f32x4.div(f32x4.mul(spread(law, Law.Strength), inline.always(lookUp(law, distance, true))), distance);
}

/** The energy of a particle of one species with the first so many that a search has found. */
export function energyAmong(field: usize, found: usize, count: i32, species: i32): f32 {
  let sums = f32x4.splat(0);
  for (let nth = 0; nth < word(field, Field.LawCount); nth++) {
    const law = address(field, Field.Laws) + 4 * Law.Words * nth;
    const partners = word(law, Law.Partners + species);
    const tabulated = word(law, Law.Kind) === Kind.Table;
    for (let first = 0; partners !== 0 && first < count; first += 4) {
      const squared = four(address(found, Found.Squared), first);
      const energies = tabulated ? tableEnergy(law, squared) : lennardJonesEnergy(law, squared);
      const strangers = lacking(four(address(found, Found.Bits), first), i32x4.splat(partners));
      sums = f32x4.add(
        sums,
        v128.and(energies, v128.andnot(f32x4.lt(squared, spread(law, Law.CutoffSquared)), strangers)),
      );
    }
  }
  return (
    f32x4.extract_lane(sums, 0) +
    f32x4.extract_lane(sums, 1) +
    (f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3))
  );
}

function lennardJonesEnergy(law: usize, squared: v128): v128 {
  const square = f32x4.pmin(f32x4.div(spread(law, Law.SigmaSquared), squared), f32x4.splat(1e4));
  const sixth = f32x4.mul(f32x4.mul(square, square), square);
  const unshifted = f32x4.mul(f32x4.mul(spread(law, Law.Energy), sixth), f32x4.sub(sixth, f32x4.splat(1)));
  return f32x4.sub(unshifted, spread(law, Law.Shift));
}

function tableEnergy(law: usize, squared: v128): v128 {
  const inCore = f32x4.lt(squared, spread(law, Law.CoreSquared));
  return v128.bitselect(f32x4.splat(OVERLAP), inline.always(lookUp(law, f32x4.sqrt(squared), false)), inCore);
}

/** The table's cubic at these distances, or its slope across one piece. */
function lookUp(law: usize, distance: v128, slope: bool): v128 {
  const unbounded = f32x4.mul(f32x4.sub(distance, spread(law, Law.Start)), spread(law, Law.PerLength));
  const place = f32x4.pmin(f32x4.pmax(unbounded, f32x4.splat(0)), f32x4.splat(<f32>TABLE_PIECES));
  const piece = f32x4.floor(place);
  const t = f32x4.sub(place, piece);
  const at = i32x4.add(spread(law, Law.Cubics), i32x4.shl(i32x4.trunc_sat_f32x4_s(piece), 4));
  const a = v128.load(i32x4.extract_lane(at, 0));
  const b = v128.load(i32x4.extract_lane(at, 1));
  const c = v128.load(i32x4.extract_lane(at, 2));
  const d = v128.load(i32x4.extract_lane(at, 3));
  const cubic = f32x4.mul(t, fourthColumn(a, b, c, d));
  const quadratic = f32x4.add(thirdColumn(a, b, c, d), cubic);
  if (slope)
    return f32x4.add(secondColumn(a, b, c, d), f32x4.mul(t, f32x4.add(f32x4.add(quadratic, quadratic), cubic)));
  return f32x4.add(firstColumn(a, b, c, d), f32x4.mul(t, f32x4.add(secondColumn(a, b, c, d), f32x4.mul(t, quadratic))));
}
