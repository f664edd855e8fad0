// Unpack the bigram counts, and find the typical neighbours of a class from them.

const pairCounts = data.pairs.counts;
const firsts = new Int32Array(pairCounts.length);
const seconds = new Int32Array(pairCounts.length);
{
  let pair = 0;
  data.pairs.lengths.forEach((length, first) => {
    for (let second = 0, end = pair + length; pair < end; pair++) {
      second += data.pairs.gaps[pair];
      firsts[pair] = first;
      seconds[pair] = second;
    }
  });
}

/** Count each word on the `far` side of the bigrams whose `near` word passes `isWanted`. */
function company(near, far, isWanted) {
  const found = new Float64Array(BOUNDARY + 1);
  for (let pair = 0; pair < near.length; pair++) {
    if (isWanted(near[pair])) found[far[pair]] += pairCounts[pair];
  }
  return found;
}

/** Return the indices of the highest positive scores. In a tie, the commoner word is first. */
function highest(scores, most) {
  const best = [];
  scores.forEach((score, place) => {
    if (!(score > (best.length < most ? 0 : scores[best.at(-1)]))) return;
    best.push(place);
    best.sort((a, b) => scores[b] - scores[a] || a - b).splice(most);
  });
  return best;
}

/**
 * Return the words that are common on one side of a class and rare elsewhere, by share × log(lift).
 * The lift is a word's share of those neighbours divided by its share of the whole text.
 */
function typicalNeighbours(node, side, most) {
  const [near, far] = side === "before" ? [seconds, firsts] : [firsts, seconds];
  const inside = Uint8Array.from(range(BOUNDARY + 1), (word) => covers(node, labels[word]));
  const shares = company(near, far, (word) => inside[word]).map((n) => n / classNodes[node].tokens);
  const lift = (word) =>
    (shares[word] * (data.tokens + data.sentences)) / (counts[word] ?? data.sentences);
  const scores = shares.map((share, word) => share && share * Math.log(lift(word)));
  return highest(scores, most).map((word) => ({ word, share: shares[word], lift: lift(word) }));
}
