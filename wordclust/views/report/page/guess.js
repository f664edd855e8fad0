// Guess a new word's class from its spelling, with the model of classes/spelling.py.

const { lowercase, weight: SPELLING_WEIGHT, strength: STRENGTH, fewest: FEWEST_WORDS } = data.spelling;
const [MARKS, LETTERS, START] = [4, 4, " "];

/** Return the query spelt as a token of the text would be. */
const asRead = (query) => (lowercase ? query.toLowerCase() : query).split(/\s+/).join("_");

function markOf(character) {
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return "A";
  if (/[\p{L}\p{M}]/u.test(character)) return "a";
  return /\p{N}/u.test(character) ? "0" : character;
}

const letterOf = (character) => (/\p{Nd}/u.test(character) ? "0" : [...character.toLowerCase()][0]);

/** Return a word's features: its shape, then its endings from the shortest to the longest. */
function traitsOf(word) {
  const shape = [...word].map(markOf).filter((each, i, all) => each !== all[i - 1]).slice(0, MARKS);
  const letters = [START, ...[...word].map(letterOf)].slice(-LETTERS);
  return [shape.join(""), ...letters.map((_, i) => letters.slice(-i - 1).join(""))];
}

let traitsOfWords;
const guesses = new Map(); // the slider asks again at every step
when("edit", () => guesses.clear());

function guessClass(word) {
  if (HAS_UNKNOWN) return labels[data.spelling.unknown];
  if (!guesses.has(word)) guesses.set(word, likeliestClass(word));
  return guesses.get(word);
}

function likeliestClass(word) {
  traitsOfWords ??= words.map(traitsOf);
  const listed = range(words.length).filter((each) => labels[each] >= 0);
  const byClass = (chosen) => {
    const found = new Float64Array(classTree.leaves);
    for (const each of chosen) found[labels[each]]++;
    return found;
  };
  const scores = byClass(listed).map((size) =>
    Math.log(size + 0.5) - 2 * SPELLING_WEIGHT * Math.log(size + STRENGTH));
  let inContext = listed.length;
  traitsOf(word).forEach((trait, place) => {
    const sharing = listed.filter((each) => traitsOfWords[each][place] === trait);
    if (sharing.length < FEWEST_WORDS) return;
    const pseudoCount = (STRENGTH * sharing.length) / inContext;
    const isContext = place > 0 && place < LETTERS && !trait.startsWith(START);
    byClass(sharing).forEach((count, label) => {
      scores[label] += SPELLING_WEIGHT * Math.log((count + pseudoCount) / (isContext ? count + STRENGTH : 1));
    });
    if (place > 0) inContext = sharing.length;
  });
  return scores.reduce((best, score, label) => (score > scores[best] ? label : best), 0);
}
