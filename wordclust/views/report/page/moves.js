// Find the class that the reader means as the place to move a word to.

/**
 * Return each { node, by } that the typed text could mean, where `by` is "name", "word" or "path".
 * A name that is spelt exactly as typed rules out the names and words that are only spelt like it.
 */
function classesMeant(typed) {
  const exact = namedNodes.filter((node) => nameOf(node) === typed);
  const named = exact.length ? exact : namedNodes.filter((node) => plain(nameOf(node)) === plain(typed));
  const word = exact.length ? words.indexOf(typed) : wordMeant(typed);
  const found = [
    ...named.map((node) => ({ node, by: "name" })),
    { node: labels[word], by: "word" },
    { node: nodeAt(typed.replace(/^class /i, "")), by: "path" },
  ].filter(({ node }) => node >= 0);
  // A class and a part of it do not disagree, since a move to the part satisfies both.
  const yields = (one, i) => found.some((other, j) => (one.node === other.node ? j < i : holds(one.node, other.node)));
  return found.filter((one, i) => !yields(one, i));
}

/** Return whether a word is in the class that is meant. Another word stands for the class that it is seen in. */
function isAlreadyIn(word, { node, by }) {
  if (by !== "word") return covers(node, labels[word]);
  const sharesRow = [...classRows.keys()].some((row) => covers(row, node) && covers(row, labels[word]));
  return sharesRow && atCut(node) === atCut(labels[word]);
}

/**
 * Return the finest class under a node for a word to join: that of its nearest word there, or else
 * the largest. Parts that have a name of their own are avoided, since the reader did not ask for them.
 */
function placeWithin(node, word) {
  const NEAREST = 200;
  if (node < classTree.leaves) return node;
  const all = range(classTree.leaves).filter((label) => covers(node, label));
  const general = all.filter((label) => nameOf(label) === nameOf(node));
  const open = general.length ? general : all;
  const near = nearestWords(word, NEAREST).map((each) => labels[each.word]).find((label) => open.includes(label));
  return near ?? open.reduce((best, label) => (classNodes[label].size > classNodes[best].size ? label : best));
}
