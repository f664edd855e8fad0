// Draw the parts that several views share. A tone is a colour, and a group is a class at the cut.

const [TONES, SHAPES] = [6, 5]; // with no common factor, so thirty classes pass before one repeats

/** Return the class at the cut that holds a node, or undefined if it spans several or none. */
const groupOf = (node) =>
  node < 0 || isAboveCut(node) ? undefined : state.groups[classNodes[node].first];
const tone = (group) => (group === undefined ? "" : `--tone: var(--tone${group % TONES});`);

const mark = (node) => paintMark(html("i", { "data-node": node }));
const wordMark = (word) => paintMark(html("i", { "data-word": word }));
const badge = (node) => nameOf(node) && html("bdi", { class: "name" }, nameOf(node));

/** Return a badge that lists the names of a class's parts, or nothing if they have none. */
function innerBadge(node) {
  const listed = [...new Set(namedWithin(node).map(nameOf))].join(", ");
  return listed && html("bdi", { class: "name inner", title: `Names within it: ${listed}` }, listed);
}

function paintMark(element) {
  const group = groupOf(labels[element.dataset.word] ?? +element.dataset.node);
  element.className = `mark ${group === undefined ? "mixed" : `shape${group % SHAPES}`}`;
  element.setAttribute("style", tone(group));
  return element;
}

for (const event of ["cut", "edit"]) when(event, () => document.querySelectorAll(".mark").forEach(paintMark));

const spelt = (word) => html("bdi", {}, words[word]);
const className = (node) =>
  nameOf(node) || (node === classTree.root ? "All classes" : `Class ${classNodes[node].path}`);

/** Highlight a word's element if the word is selected, or lies in the selected class. */
function showChosen(element, button, word) {
  element.classList.toggle("chosen", word === state.word || covers(state.node, labels[word]));
  button.setAttribute("aria-current", word === state.word);
}

/**
 * Draw a tree in a box: a row for each tip, and on the left the branches that join them.
 * If `look` is given, it returns more style for a node's branch, and each joint then lies in the
 * gap between its two sides, where there is room for a label.
 */
function drawTree(box, tree, { joints, tips }, { pitch, width, x, group, row, extras, look }) {
  const y = new Map(tips.map((node, place) => [node, (place + 0.5) * pitch]));
  const strokes = new Map();
  const stroke = (node, line) => {
    const style = tone(group(node)) + (look?.(node) ?? "");
    strokes.set(style, (strokes.get(style) ?? "") + line);
  };
  const lastTip = new Map(y);
  for (const node of joints.toReversed()) {
    const [left, right] = tree.children(node);
    lastTip.set(node, lastTip.get(right));
    y.set(node, look ? lastTip.get(left) + pitch / 2 : (y.get(left) + y.get(right)) / 2);
    stroke(node, `M${x(node)} ${y.get(left)}V${y.get(right)}`);
    for (const child of [left, right]) stroke(child, `M${x(node)} ${y.get(child)}H${x(child)}`);
  }
  const [beneath, above] = extras(y);
  const lines = [...strokes].map(([style, d]) => svg("path", { d, style }));
  const size = { width, height: tips.length * pitch, "aria-hidden": true };
  const rows = tips.map(row);
  if (!box.firstChild) fill(box, { style: `--pitch: ${pitch}px` }, svg("svg"), html("ol"));
  fill(box.firstChild, size, beneath, lines, above);
  updateRows(box.lastChild, rows);
  roam(box, ".row");
  return rows;
}

/** Make the list hold `rows`. Rows that stay are untouched, since laying out a thousand is slow. */
function updateRows(list, rows) {
  const wanted = new Set(rows);
  for (const row of [...list.children]) if (!wanted.has(row)) row.remove();
  let next = list.firstChild;
  for (const row of rows) {
    if (row === next) next = next.nextSibling;
    else list.insertBefore(row, next);
  }
}
