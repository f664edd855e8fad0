// Draw the dendrogram of single words, each with its count and the path of its class.

function startDendrogram({ words: leaves, merges, heights, measure, counts: leafCounts, marks: leafMarks, support, key, caption }) {
  const box = byId("dendrogram");
  const tree = wordTree;
  const shape = tree.walk(() => true);
  const top = Math.max(...heights, 0) || 1;
  const PITCH = withText(24);
  const SUPPORT_ROOM = support.length ? 28 : 0; // between the lowest merge and the words
  // As in the pictures, support shows in the width and the dashes of a branch, and in a dot.
  const [STRONG, MODERATE, WEAK] = key.levels.map(([level]) => level);
  const LOOKS = { [STRONG]: "stroke-width: 3.2;", [MODERATE]: "", [WEAK]: "stroke-width: 1.3; stroke-dasharray: 1 4;" };
  const DOTS = { [STRONG]: "dot full", [MODERATE]: "dot" };
  const dotAt = (level, cx, cy, style = "") => DOTS[level] && svg("circle", { class: DOTS[level], cx, cy, r: 3.5, style });
  let rows = leaves.map(newRow);
  const branchButtons = merges.map(newBranchButton);
  draw();
  addBranchButtons();
  drawKey();

  function drawKey() {
    const sample = ([level, text]) => html("span", {},
      svg("svg", { width: 36, height: 12 }, svg("path", { d: "M2 6H34", style: LOOKS[level] }), dotAt(level, 18, 6)), text);
    fill(byId("key"), {},
      support.length && html("p", {}, `${key.title}:`, key.levels.map(sample)),
      key.notes.map((note) => html("p", {}, note)));
    byId("caption").textContent = caption;
  }

  function supportLabels(x, y, groups) {
    return support.map(([percent, level], merge) => {
      const node = tree.leaves + merge;
      const place = { x: x(node) + 7, y: y.get(node) + 4, class: `support ${DOTS[level] ?? ""}` };
      return [dotAt(level, x(node), y.get(node), tone(groups[node])), svg("text", place, `${percent}`)];
    });
  }

  function newRow(word, leaf) {
    const path = html("code", {}, nameOf(labels[word]) || classNodes[labels[word]]?.path);
    const count = leafCounts.length && html("small", { class: "count", title: key.heading }, leafCounts[leaf], html("sup", {}, leafMarks[leaf]));
    const attributes = { class: "row", onclick: () => selectWord(word) };
    return html("li", {}, html("button", attributes, wordMark(word), spelt(word), count, path));
  }

  function newBranchButton(_, branch) {
    const name = `Contrast ${branchName(branch)}`;
    return html("button", { class: "branch", title: name, "aria-label": name, onclick: () => select({ branch }) });
  }

  /** Lay the buttons over the tree, in an order that lets the arrow keys go down the page. */
  function addBranchButtons() {
    const downwards = branchButtons.toSorted((a, b) => parseFloat(a.style.top) - parseFloat(b.style.top));
    box.firstChild.after(roam(html("div", { id: "branches", role: "group", "aria-label": "Branches" }, downwards)));
  }

  function placeBranchButtons(x, y) {
    branchButtons.forEach((button, branch) => {
      const node = tree.leaves + branch;
      Object.assign(button.style, { left: `${x(node)}px`, top: `${y.get(node)}px` });
    });
  }

  /** Mark the selected branch, and the words of each of its sides. */
  function showBranch() {
    const sides = state.branch === NONE ? [[], []] : sidesOf(state.branch);
    branchButtons.forEach((button, branch) => button.setAttribute("aria-pressed", branch === state.branch));
    rows.forEach((row, leaf) => sides.forEach((own, which) => row.classList.toggle(`side${which}`, own.includes(leaves[leaf]))));
  }

  function draw() {
    const width = Math.round(box.clientWidth - Math.min(330, 0.48 * box.clientWidth));
    const at = (height) => 10 + (width - 10 - SUPPORT_ROOM) * (1 - Math.max(0, height) / top);
    const x = (node) => (node < tree.leaves ? width : at(heights[node - tree.leaves]));
    // A branch has a class's colour if all its words are in that class.
    const groups = leaves.map((word) => groupOf(labels[word]));
    for (const [left, right] of merges) groups.push(groups[left] === groups[right] ? groups[left] : undefined);
    const marks = ticks(0, top, width / 70);
    const grid = marks.map((tick) => `M${at(tick)} -8V${leaves.length * PITCH}`).join("");
    const extras = (y) => {
      placeBranchButtons(x, y);
      return [svg("path", { class: "grid", d: grid }), supportLabels(x, y, groups)];
    };
    const look = support.length ? (node) => LOOKS[support[node - tree.leaves]?.[1]] ?? "stroke-width: 0.8;" : undefined;
    const [group, row] = [(node) => groups[node], (leaf) => rows[leaf]];
    drawTree(box, tree, shape, { pitch: PITCH, width, x, group, row, extras, look });
    const text = (x, y, content) => svg("text", { x, y, "text-anchor": "middle" }, content);
    const axis = [text(width / 2, 14, measure), marks.map((tick) => text(at(tick), 32, `${tick}`))];
    fill(byId("axis"), {}, svg("svg", { width, height: 38 }, axis));
  }

  when("cut", draw);
  when("resize", draw);
  when("edit", () => {
    rows = leaves.map(newRow);
    draw();
    showBranch();
  });
  when("select", () => {
    rows.forEach((row, leaf) => showChosen(row, row.firstChild, leaves[leaf]));
    showBranch();
    const chosen = box.querySelector('li:has([aria-current="true"])') ?? box.querySelector(".chosen");
    reveal(box, branchButtons[state.branch] ?? chosen);
  });
}
