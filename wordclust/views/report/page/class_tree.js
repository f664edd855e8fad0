// Draw the tree of classes. The slider cuts it, and each branch folds and unfolds.

const unfolded = new Set();
let classRows = new Map();

function drawClassTree() {
  const box = byId("tree");
  const shape = classTree.walk((node) => unfolded.has(node));
  const width = Math.min(190, Math.round(box.clientWidth / 4));
  // A joint stands one step left of the further of its two branches.
  const steps = new Map(shape.tips.map((node) => [node, 0]));
  for (const node of shape.joints.toReversed()) {
    steps.set(node, 1 + Math.max(...classTree.children(node).map((child) => steps.get(child))));
  }
  const x = (node) => width - ((width - 8) * steps.get(node)) / steps.get(classTree.root);
  const joint = (node, y) => {
    const look = { class: "joint", cx: x(node), cy: y, r: 3.5, style: tone(groupOf(node)) };
    const circle = { ...look, "data-node": node, onclick: () => selectNode(node) };
    return svg("circle", circle, svg("title", {}, className(node)));
  };
  const extras = (y) => [[], shape.joints.map((node) => joint(node, y.get(node)))];
  const row = (node) => classRows.get(node) ?? newClassRow(node);
  const rows = drawTree(box, classTree, shape, { pitch: withText(28), width, x, group: groupOf, row, extras });
  classRows = new Map(shape.tips.map((node, place) => [node, rows[place]]));
  showChosenClass();
}

function newClassRow(node) {
  const { path, leaders, size } = classNodes[node];
  const parent = classTree.parents[node];
  const button = (sign, name, action, isPossible) => {
    const attributes = { class: "fold", tabindex: -1, title: name, "aria-label": name };
    return html("button", { ...attributes, disabled: !isPossible, onclick: action }, sign);
  };
  const plus = button("+", "Unfold", () => setUnfolded(node, true), node >= classTree.leaves);
  const minus = button("−", "Fold", () => setUnfolded(parent, false), parent !== undefined);
  const onkeydown = (event) => {
    const pressed = { ArrowRight: plus, "+": plus, ArrowLeft: minus, "-": minus }[event.key];
    if (!pressed || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    pressed.click();
  };
  // Words far rarer than the first make up little of the class, so they are faint.
  // page.html tells the reader this ratio.
  const isMinor = (word) => counts[word] * 200 < counts[leaders[0]];
  const shown = leaders.map((word) => [html("bdi", { class: isMinor(word) && "minor" }, words[word]), " "]);
  const main = { class: "row", title: className(node), onclick: () => selectNode(node) };
  return html("li", { "data-path": path, onkeydown },
    html("button", main, mark(node), badge(node), innerBadge(node), html("span", {}, shown), html("small", {}, plural(size, "word"))),
    plus, minus);
}

function focusClassRow(node) {
  const [, row] = [...classRows].find(([tip]) => covers(tip, classNodes[node].first));
  focusAmong(byId("tree").querySelectorAll(".row"), row.querySelector(".row"));
}

function setUnfolded(node, isUnfolded) {
  if (isUnfolded) unfolded.add(node);
  else unfolded.delete(node);
  drawClassTree();
  focusClassRow(node);
}

function unfoldTo(node) {
  for (const above of classTree.lineage(node).slice(0, -1)) unfolded.add(above);
  setUnfolded(node, false);
}

/** Highlight the rows that overlap the selected class, and return the first of them. */
function showChosenClass() {
  const first = classNodes[state.node]?.first;
  for (const [node, row] of classRows) {
    const isChosen = covers(node, first) || covers(state.node, classNodes[node].first);
    row.classList.toggle("chosen", isChosen);
    row.firstChild.setAttribute("aria-current", isChosen);
  }
  for (const joint of byId("tree").querySelectorAll(".joint")) {
    joint.classList.toggle("chosen", +joint.dataset.node === state.node);
  }
  return byId("tree").querySelector("li.chosen");
}

function startClassTree() {
  const [slider, field] = [byId("cut"), byId("cut-number")];
  for (const input of [slider, field]) {
    input.max = classTree.leaves;
    input.oninput = () => input.value && setCut(Number(input.value));
    input.onchange = () => {
      input.value = state.k;
      keepCut();
    };
  }
  const revealChosen = () => reveal(byId("tree"), showChosenClass());
  when("cut", () => {
    slider.value = field.value = state.k;
    byId("cut-unit").textContent = `of ${plural(classTree.leaves, "class", "classes")}`;
    unfolded.clear();
    for (const node of classTree.walk(isAboveCut).joints) unfolded.add(node);
    drawClassTree();
    revealChosen();
  });
  when("select", revealChosen);
  when("resize", drawClassTree);
  when("edit", () => {
    classRows.clear();
    drawClassTree();
  });
}
