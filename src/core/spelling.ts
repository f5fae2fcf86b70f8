/** What other libraries call a key, folded. Every bundle carries this table, so it holds the common words only. */
const SYNONYMS: Readonly<Record<string, string>> = {
  points: 'controlpoints ctrlpts poles',
  knots: 'knotvector',
  degree: 'order deg',
  dimension: 'dim',
  periodic: 'closed',
  closed: 'periodic loop',
  derivative: 'order deriv',
  outside: 'extrapolate',
  tolerance: 'tol epsilon',
  parameters: 'params',
  ends: 'end',
  from: 'start',
  to: 'end',
  startAngle: 'start',
  endAngle: 'end',
  count: 'n samples',
  radius: 'r',
  name: 'filename',
  width: 'linewidth',
};

/** Two words, parted by a space, that are equal or differ by a swap of neighbours. */
const SWAPPED = /^(.*)(.?)(.?)(.*) \1\3\2\4$/;
/** The same for one letter added, dropped or changed. Not the first: height is no slip for weight. */
const EDITED = /^(.+).?(.*) \1.?\2$/;

/** Whether `word` is probably meant as `key`: the same but for case, underscores, a plural or a typo, or a synonym. */
export function isSlipFor(word: string, key: string): boolean {
  const folded = word.toLowerCase().replace(/\B_/g, '');
  const pair = `${folded} ${key.toLowerCase()}`;
  if (SYNONYMS[key]?.split(' ').includes(folded)) return true;
  // Short words that differ by a letter are other words: size and side.
  return folded.length < key.length + 2 && (SWAPPED.test(pair) || (pair.length > 9 && EDITED.test(pair)));
}
