// Pieces that several views draw in the same way.

const [TONES, SHAPES] = [6, 5]; // with no common factor, so thirty classes pass before one repeats

/** Which class at the cut a node of the class tree lies in: undefined if in several or none. */
const groupOf = (node) =>
  node < 0 || isAboveCut(node) ? undefined : state.groups[classNodes[node].first];
const tone = (group) => (group === undefined ? "" : `--tone: var(--tone${group % TONES});`);

function mark(node) {
  const group = groupOf(node);
  const shape = group === undefined ? "mixed" : `shape${group % SHAPES}`;
  return html("i", { class: `mark ${shape}`, style: tone(group) });
}

const spelt = (word) => html("bdi", {}, words[word]);
const className = (node) => (node === classTree.root ? "All classes" : `Class ${classNodes[node].path}`);

/** Light up the element of a word that is selected, or lies in the selected class. */
function showChosen(element, button, word) {
  element.classList.toggle("chosen", word === state.word || covers(state.node, labels[word]));
  button.setAttribute("aria-current", word === state.word);
}

/** Draw a tree in a box: a row for each tip, and on the left the branches that join them. */
function drawTree(box, tree, { joints, tips }, { pitch, width, x, group, row, extras }) {
  const y = new Map(tips.map((node, place) => [node, (place + 0.5) * pitch]));
  const strokes = new Map();
  const stroke = (node, line) => {
    const style = tone(group(node));
    strokes.set(style, (strokes.get(style) ?? "") + line);
  };
  for (const node of joints.toReversed()) {
    const [left, right] = tree.children(node);
    y.set(node, (y.get(left) + y.get(right)) / 2);
    stroke(node, `M${x(node)} ${y.get(left)}V${y.get(right)}`);
    for (const child of [left, right]) stroke(child, `M${x(node)} ${y.get(child)}H${x(child)}`);
  }
  const [beneath, above] = extras(y);
  const lines = [...strokes].map(([style, d]) => svg("path", { d, style }));
  const size = { width, height: tips.length * pitch, "aria-hidden": true };
  const rows = tips.map(row);
  const scrolled = box.scrollTop;
  fill(box, { style: `--pitch: ${pitch}px` }, svg("svg", size, beneath, lines, above), html("ol", {}, rows));
  box.scrollTop = scrolled;
  roam(box, ".row");
  return rows;
}
