// Load and search the vocabulary. A word's id is its rank by frequency; the boundary comes last.

const data = JSON.parse(byId("data").textContent);
const { words, counts, labels } = data;
const BOUNDARY = words.length;
const HAS_UNKNOWN = data.spelling.unknown !== null; // <unk>, which stands for the rare words
const ABSENT = data.wordsLeftOut || HAS_UNKNOWN ? "rare, or not in this text" : "not in this text";

let plainWords;
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/**
 * Return the ids of the words that match a query: the exact word, then those that differ in case or
 * accents, then those that start with it, and then those that contain it.
 */
function findWords(query, most) {
  plainWords ??= words.map(plain);
  const wanted = plain(query);
  const [equal, starting, holding] = [[], [], []];
  plainWords.forEach((word, id) => {
    const at = word.indexOf(wanted);
    if (words[id] === query) equal.unshift(id);
    else if (at >= 0) (word === wanted ? equal : at === 0 ? starting : holding).push(id);
  });
  return equal.concat(starting, holding).slice(0, most);
}

/** Return the id of the word that is spelt as typed, or else that differs only in case or accents, or NONE. */
function wordMeant(typed) {
  const token = typed.split(/\s+/).join("_"); // as a joined phrase is spelt
  const exact = [typed, token, asRead(token)].map((each) => words.indexOf(each)).find((id) => id !== NONE);
  plainWords ??= words.map(plain);
  return exact ?? plainWords.indexOf(plain(token));
}
