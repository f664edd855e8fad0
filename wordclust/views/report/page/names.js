// Work out the name of every node of the class tree, so that a name holds at any cut.

const givenNames = new Map(); // A name covers its node and all below it, as far as another name.
let nodeNames = [];
let namedNodes = []; // These are the widest nodes that bear each name, from the tree's top row down.

const nameOf = (node) => nodeNames[node] ?? "";
const namedWithin = (node) => namedNodes.filter((each) => each !== node && holds(node, each));

/** Start from the names of the class file, and apply each { node, name } in order. */
function replayNames(namings) {
  givenNames.clear();
  data.classes.names?.forEach((name, label) => name && givenNames.set(label, name));
  spreadNames();
  for (const { node, name } of namings) {
    // Only the name that the reader saw in the box is replaced. Other names within the class stay.
    for (const [inner, old] of givenNames) if (old === nameOf(node) && holds(node, inner)) givenNames.delete(inner);
    givenNames.set(node, name);
    spreadNames();
  }
  namedNodes = range(classNodes.length)
    .filter((node) => nameOf(node) && nameOf(node) !== nameOf(classTree.parents[node]))
    .sort((a, b) => classNodes[a].first - classNodes[b].first || b - a);
}

/** Pass names down the tree, and then up to each node whose two halves have the same name. */
function spreadNames() {
  nodeNames = Array(classNodes.length);
  for (let node = classTree.root; node >= 0; node--) {
    nodeNames[node] = givenNames.get(node) ?? nameOf(classTree.parents[node]);
  }
  classTree.merges.forEach(([left, right], step) => {
    const node = classTree.leaves + step;
    if (!givenNames.get(node) && nameOf(left) === nameOf(right)) nodeNames[node] = nameOf(left);
  });
}
