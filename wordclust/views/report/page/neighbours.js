// What the bigram counts say of a word or a class.

const pairCounts = data.pairs.counts;
const firsts = new Int32Array(pairCounts.length);
const seconds = new Int32Array(pairCounts.length);
const squaredLengths = new Float64Array(BOUNDARY + 1); // of the vectors of square roots of counts
{
  let pair = 0;
  data.pairs.lengths.forEach((length, first) => {
    for (let second = 0, end = pair + length; pair < end; pair++) {
      second += data.pairs.gaps[pair];
      firsts[pair] = first;
      seconds[pair] = second;
      squaredLengths[first] += pairCounts[pair];
      squaredLengths[second] += pairCounts[pair];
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

/** By the cosine of context vectors, as `wordclust similar` finds them. */
function nearestWords(word, most) {
  const products = new Float64Array(BOUNDARY + 1);
  for (const [near, far] of [[firsts, seconds], [seconds, firsts]]) {
    const own = company(near, far, (other) => other === word);
    for (let pair = 0; pair < near.length; pair++) {
      if (own[far[pair]]) products[near[pair]] += Math.sqrt(own[far[pair]] * pairCounts[pair]);
    }
  }
  products[word] = products[BOUNDARY] = 0;
  const cosines = products.map((product, other) => {
    const cosine = product / Math.sqrt(squaredLengths[word] * squaredLengths[other]);
    return Math.round(cosine * 1e12) / 1e12; // so that rounding breaks no tie
  });
  return highest(cosines, most).map((other) => ({ word: other, cosine: cosines[other] }));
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
