// The numbering of states, sets and orderings, which is that of lwfcore/classroom/course/dials.py.

/** @import { Dial, OrderDial, SetDial } from "./pack.js" */

/**
 * The number of the state in which the dials have these values.
 * @param {Dial[]} dials
 * @param {number[]} values
 */
export function stateOf(dials, values) {
  return dials.reduce((state, dial, place) => state * dial.count + values[place], 0);
}

/**
 * The set or the ordering that a value stands for.
 * @param {SetDial | OrderDial} dial
 * @param {number} value
 */
export function namesOf(dial, value) {
  if (dial.kind === "set") return dial.names.filter((_, bit) => value & (1 << bit));
  const left = [...dial.names];
  let block = dial.count;
  return dial.names.map(() => {
    block /= left.length;
    return left.splice(Math.floor(value / block) % left.length, 1)[0];
  });
}

/**
 * The value that stands for a set or an ordering, or null if it isn't one of the dial's.
 * @param {SetDial | OrderDial} dial
 * @param {string[]} names
 */
export function valueOf(dial, names) {
  const left = [...dial.names];
  let value = 0;
  for (const name of names) {
    const place = left.indexOf(name);
    if (place < 0) return null;
    value = dial.kind === "set" ? value | (1 << dial.names.indexOf(name)) : value * left.length + place;
    left.splice(place, 1);
  }
  return dial.kind === "order" && left.length > 0 ? null : value;
}
