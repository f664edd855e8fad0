// The vocabulary. A word is its rank by frequency; the sentence boundary comes after the last.

const data = JSON.parse(byId("data").textContent);
const { words, counts, labels } = data;
const BOUNDARY = words.length;
const HAS_UNKNOWN = data.spelling.unknown !== null; // <unk>, which stands for the rare words
const ABSENT = data.wordsLeftOut || HAS_UNKNOWN ? "rare, or not in this text" : "not in this text";

let plainWords;
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/** The word as typed, then in another case or accent, then words that start with it or hold it. */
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
