// Find a word's nearest words, as `wordclust similar` does in classes/contexts/similar.py.

const NEAREST_BY_CLASSES = data.nearest.classes !== null;
let wordVectors; // worked out when they are first needed

/**
 * Return each word's vector in `rows`, as a Map from column to value: the square roots of its
 * counts, scaled to length 1. The other results let a cosine be centred without dense vectors.
 */
function describeWords() {
  const columnOf = (word) => (NEAREST_BY_CLASSES ? data.nearest.classes[word] : word);
  const rows = range(BOUNDARY + 1).map(() => new Map());
  const add = (row, column, count) => row.set(column, (row.get(column) ?? 0) + count);
  pairCounts.forEach((count, pair) => {
    add(rows[seconds[pair]], 2 * columnOf(firsts[pair]), count);
    add(rows[firsts[pair]], 2 * columnOf(seconds[pair]) + 1, count);
  });
  rows.pop(); // the sentence boundary is a neighbour, but no word
  for (const row of rows) {
    let total = 0;
    row.forEach((count) => (total += count));
    row.forEach((count, column) => row.set(column, Math.sqrt(count / total)));
  }
  // Vectors of classes are centred on the mean of the words that are common enough to be listed.
  const mean = new Float64Array(2 * BOUNDARY + 2);
  const listed = NEAREST_BY_CLASSES ? rows.filter((_, word) => counts[word] >= data.nearest.fewest) : [];
  for (const row of listed) row.forEach((value, column) => (mean[column] += value / listed.length));
  const meanSquared = mean.reduce((sum, value) => sum + value * value, 0);
  const withMean = rows.map((row) => dot(row, mean));
  const scales = rows.map((row, word) => {
    const squared = row.size && 1 - 2 * withMean[word] + meanSquared;
    return squared > 1e-9 ? 1 / Math.sqrt(squared) : 0;
  });
  return { rows, meanSquared, withMean, scales };
}

function dot(row, dense) {
  let sum = 0;
  row.forEach((value, column) => (sum += value * dense[column]));
  return sum;
}

function nearestWords(word, most) {
  const { rows, meanSquared, withMean, scales } = (wordVectors ??= describeWords());
  const own = new Float64Array(2 * BOUNDARY + 2);
  rows[word].forEach((value, column) => (own[column] = value));
  const cosines = rows.map((row, other) => {
    if (other === word || counts[other] < data.nearest.fewest) return 0;
    const product = dot(row, own) - withMean[word] - withMean[other] + meanSquared;
    return Math.round(product * scales[word] * scales[other] * 1e12) / 1e12; // so that rounding breaks no tie
  });
  return highest(cosines, most).map((other) => ({ word: other, cosine: cosines[other] }));
}
