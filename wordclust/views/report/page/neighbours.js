// What the bigram counts say of a word or a class.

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

/** How often each word stands on the `far` side of a pair whose `near` side is wanted. */
function company(near, far, isWanted) {
  const found = new Float64Array(BOUNDARY + 1);
  for (let pair = 0; pair < near.length; pair++) {
    if (isWanted(near[pair])) found[far[pair]] += pairCounts[pair];
  }
  return found;
}

/** The places of the highest positive scores. Of equals, the more frequent word comes first. */
function highest(scores, most) {
  const best = [];
  scores.forEach((score, place) => {
    if (!(score > (best.length < most ? 0 : scores[best.at(-1)]))) return;
    best.push(place);
    best.sort((a, b) => scores[b] - scores[a] || a - b).splice(most);
  });
  return best;
}

/** Ranked by share × log(lift): the neighbours that are both common here and rare elsewhere. */
function typicalNeighbours(node, side, most) {
  const [near, far] = side === "before" ? [seconds, firsts] : [firsts, seconds];
  const inside = Uint8Array.from(range(BOUNDARY + 1), (word) => covers(node, labels[word]));
  const shares = company(near, far, (word) => inside[word]).map((n) => n / classNodes[node].tokens);
  const lift = (word) =>
    (shares[word] * (data.tokens + data.sentences)) / (counts[word] ?? data.sentences);
  const scores = shares.map((share, word) => share && share * Math.log(lift(word)));
  return highest(scores, most).map((word) => ({ word, share: shares[word], lift: lift(word) }));
}
