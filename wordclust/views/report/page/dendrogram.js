// The dendrogram of single words, each with the path of its class.

function startDendrogram({ words: leaves, merges, heights, measure }) {
  const box = byId("dendrogram");
  const tree = new Tree(merges);
  const shape = tree.walk(() => true);
  const top = Math.max(...heights, 0) || 1;
  const PITCH = 24;
  let rows = leaves.map(newRow);
  draw();

  function newRow(word) {
    const path = html("code", {}, nameOf(labels[word]) || classNodes[labels[word]]?.path);
    const attributes = { class: "row", onclick: () => selectWord(word) };
    return html("li", {}, html("button", attributes, wordMark(word), spelt(word), path));
  }

  function draw() {
    const width = Math.round(box.clientWidth - Math.min(270, 0.4 * box.clientWidth));
    const at = (height) => width - ((width - 10) * Math.max(0, height)) / top;
    const x = (node) => at(heights[node - tree.leaves] ?? 0);
    // A branch has a class's tone if all its words are in that class.
    const groups = leaves.map((word) => groupOf(labels[word]));
    for (const [left, right] of merges) groups.push(groups[left] === groups[right] ? groups[left] : undefined);
    const marks = ticks(0, top, width / 70);
    const grid = marks.map((tick) => `M${at(tick)} -8V${leaves.length * PITCH}`).join("");
    const extras = () => [svg("path", { class: "grid", d: grid }), []];
    const [group, row] = [(node) => groups[node], (leaf) => rows[leaf]];
    drawTree(box, tree, shape, { pitch: PITCH, width, x, group, row, extras });
    const text = (x, y, content) => svg("text", { x, y, "text-anchor": "middle" }, content);
    const axis = [text(width / 2, 14, measure), marks.map((tick) => text(at(tick), 32, `${tick}`))];
    fill(byId("axis"), {}, svg("svg", { width, height: 38 }, axis));
  }

  when("cut", draw);
  when("resize", draw);
  when("edit", () => {
    rows = leaves.map(newRow);
    draw();
  });
  when("select", () => {
    rows.forEach((row, leaf) => showChosen(row, row.firstChild, leaves[leaf]));
    reveal(box, box.querySelector('li:has([aria-current="true"])') ?? box.querySelector(".chosen"));
  });
}
