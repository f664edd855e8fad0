// Binary trees are numbered as in SciPy: the leaves, then a node for each merge. Nothing recurses.

class Tree {
  constructor(merges) {
    this.merges = merges;
    this.leaves = merges.length + 1;
    this.root = 2 * merges.length;
    this.parents = [];
    merges.forEach((pair, step) => pair.forEach((node) => (this.parents[node] = this.leaves + step)));
  }

  children(node) {
    return this.merges[node - this.leaves] ?? [];
  }

  /** Return the nodes on the way from the root down to this node. */
  lineage(node) {
    const nodes = [];
    for (; node !== undefined; node = this.parents[node]) nodes.push(node);
    return nodes.reverse();
  }

  /**
   * Walk down from `top` through the merges for which `isOpen` holds. Return those as `joints`,
   * parents first, and the nodes at which the walk stops as `tips`, from left to right.
   */
  walk(isOpen, top = this.root) {
    const [joints, tips, stack] = [[], [], [top]];
    while (stack.length) {
      const node = stack.pop();
      const [left, right] = this.children(node);
      if (node >= this.leaves && isOpen(node)) {
        joints.push(node);
        stack.push(right, left);
      } else tips.push(node);
    }
    return { joints, tips };
  }
}

// The leaves of the class tree are in order, so every node is a run of classes, first to last.
const classTree = new Tree(data.classes.merges);
const LEADERS = 14;
const classNodes = data.classes.paths.map((path, label) => ({ path, first: label, last: label }));
for (const pair of classTree.merges) {
  const [left, right] = pair.map((node) => classNodes[node]);
  let shared = 0;
  while (shared < left.path.length && left.path[shared] === right.path[shared]) shared++;
  classNodes.push({ path: left.path.slice(0, shared), first: left.first, last: right.last });
}

/**
 * Give each node its commonest words (`leaders`), and its numbers of words and of tokens.
 * The figures in `data` are for `firstLabels`, the labels before any edit, so they are adjusted.
 */
function describeClasses(firstLabels) {
  const { sizes, tokens } = data.classes;
  sizes.forEach((size, label) => Object.assign(classNodes[label], { size, tokens: tokens[label], leaders: [] }));
  const count = (label, word, change) => {
    if (label < 0) return;
    classNodes[label].size += change;
    classNodes[label].tokens += change * counts[word];
  };
  labels.forEach((label, word) => {
    count(firstLabels[word], word, -1);
    count(label, word, 1);
    if (label >= 0 && classNodes[label].leaders.length < LEADERS) classNodes[label].leaders.push(word);
  });
  classTree.merges.forEach((pair, step) => {
    const [left, right] = pair.map((node) => classNodes[node]);
    Object.assign(classNodes[classTree.leaves + step], {
      leaders: [...left.leaders, ...right.leaders].sort((a, b) => a - b).slice(0, LEADERS),
      size: left.size + right.size, tokens: left.tokens + right.tokens,
    });
  });
}

const nodeAt = (path) => classNodes.findIndex((node) => node.path === path);
const covers = (node, label) =>
  node >= 0 && classNodes[node].first <= label && label <= classNodes[node].last;
const holds = (outer, inner) => covers(outer, classNodes[inner].first) && covers(outer, classNodes[inner].last);
const membersOf = (node) => range(words.length).filter((word) => covers(node, labels[word]));
