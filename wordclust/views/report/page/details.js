// Fill the panel that describes the selected word and its class.

function startDetails() {
  const panel = byId("details");
  const [FIRST_MEMBERS, MORE_MEMBERS, NEIGHBOURS, NEAREST, INNER_NAMES] = [24, 300, 6, 10, 24];
  const GROUNDS = HAS_UNKNOWN ? "as it is that of <unk>, the unlisted words" : "from the word's spelling alone";
  const pill = (onclick, ...content) => html("button", { class: "pill", onclick }, content);

  function placeInCut(node) {
    const cut = `the cut into ${plural(state.k, "class", "classes")}`;
    if (state.tips.includes(node)) return `A class of ${cut}.`;
    return isAboveCut(node) ? `Several classes of ${cut}.` : `Part of a class of ${cut}.`;
  }

  function innerNames(node) {
    const inner = namedWithin(node);
    const button = (each) => html("button", { title: `Class ${classNodes[each].path}`, onclick: () => selectNode(each) }, badge(each));
    return inner.length && roam(html("p", { id: "inner-names", class: "line" },
      html("small", {}, "Names within it:"), inner.slice(0, INNER_NAMES).map(button),
      inner.length > INNER_NAMES && html("small", {}, `and ${number(inner.length - INNER_NAMES)} more`)));
  }

  function classLine(node) {
    const { path, size, tokens, first, last } = classNodes[node];
    const lineage = classTree.lineage(node);
    const bits = [...path].map((bit, depth) => {
      const above = lineage.find((each) => classNodes[each].path.length > depth);
      const name = className(above);
      return html("button", { title: name, "aria-label": name, onclick: () => selectNode(above) }, bit);
    });
    const spanned = state.groups[last] - state.groups[first] + 1;
    const classes = spanned > 1 ? `${number(spanned)} classes, ` : "";
    const parent = classTree.parents[node];
    const halves = classTree.children(node).map((half) =>
      pill(() => selectNode(half), "↘ ", spelt(classNodes[half].leaders[0]), " …"));
    return [
      html("p", { class: "line" },
        mark(node),
        badge(node),
        html("small", {}, path ? "class" : "the root"),
        roam(html("span", { id: "path" }, bits)),
        html("small", { id: "size" }, `${classes}${plural(size, "word")}, ${plural(tokens, "token")}`)),
      html("p", { id: "at-cut", class: "small" }, placeInCut(node)),
      innerNames(node),
      html("p", { class: "line" },
        parent !== undefined && pill(() => selectNode(parent), "↖ Wider class"),
        halves,
        pill(() => unfoldTo(node), "Show in the tree")),
    ];
  }

  function members(node) {
    const all = membersOf(node);
    const list = html("div", { id: "members", class: "flow" });
    const more = pill(() => {
      const shown = list.children.length;
      show(shown + MORE_MEMBERS);
      focusAmong(list.children, list.children[shown]);
    });
    function show(count) {
      roam(fill(list, {}, all.slice(0, count).map((word) => wordButton(word, number(counts[word])))));
      more.hidden = count >= all.length;
      more.textContent = `${number(all.length - count)} more`;
    }
    show(FIRST_MEMBERS);
    const leftOut = classNodes[node].size - all.length;
    const remark = leftOut ? `by frequency; the ${number(leftOut)} rarest are left out` : "by frequency";
    return [heading(state.word === NONE ? "Words" : "Classmates", remark), list, more];
  }

  function neighbours(node) {
    const sides = { before: "sentence start", after: "sentence end" };
    const found = Object.keys(sides).map((side) => typicalNeighbours(node, side, NEIGHBOURS));
    const widest = Math.max(...found.flat().map(({ share }) => share));
    const columns = Object.entries(sides).map(([side, boundary], i) => {
      const rows = found[i].map(({ word, share, lift }) =>
        html("li", { style: `--share: ${(100 * share) / widest}%` },
          word === BOUNDARY ? html("em", {}, boundary) : wordButton(word),
          html("small", {}, `${percent(share)} · ×${lift.toFixed(lift < 9.95 ? 1 : 0)}`)));
      const list = rows.length ? roam(html("ol", {}, rows)) : html("small", {}, "None stands out.");
      return html("div", { id: side }, html("h4", {}, `just ${side} the class`), list);
    });
    const title = heading("Typical neighbours", "how often · times chance");
    return [title, html("div", { id: "neighbours" }, columns)];
  }

  function nearest(word) {
    const near = nearestWords(word, NEAREST).map((each) => wordButton(each.word, each.cosine.toFixed(2), true));
    const list = near.length ? near : html("small", { class: "word" }, "No word is near it.");
    const grounds = NEAREST_BY_CLASSES ? "by the classes of their neighbours" : "by their neighbours";
    const fewest = data.nearest.fewest;
    const caution = fewest > 1 && html("p", { class: "small" }, `Words seen fewer than ${fewest} times are not listed.`,
      counts[word] < fewest && " This is one of them, so a likeness may be chance.");
    return [heading("Nearest words", grounds), roam(html("div", { id: "nearest", class: "flow" }, list)), caution];
  }

  function uses(word) {
    const listed = (title, found, boundary) => found.length && html("span", { class: "flow" }, html("small", {}, title),
      found.map((each) => (each === BOUNDARY ? html("em", {}, boundary) : wordButton(each))));
    const rows = data.uses[word].map(({ share, like, left, right, lines }) =>
      html("li", {},
        roam(html("p", { class: "use", style: `--share: ${100 * share}%` },
          html("b", {}, `${Math.round(100 * share)}%`),
          listed("follows", left, "sentence start"), listed("precedes", right, "sentence end"), listed("used like", like))),
        lines.length && concordance(lines)));
    return [heading(rows.length === 1 ? "One main use" : "Uses", "patterns of neighbours, not senses"), html("ol", { id: "uses" }, rows)];
  }

  function titleOf({ word, guess, node }) {
    if (guess) return [html("bdi", {}, guess), " ", html("small", {}, ABSENT)];
    if (word === NONE) return [classNodes[node].leaders.slice(0, 3).map((each) => [spelt(each), " "]), "…"];
    const seen = counts[word] ? `seen ${plural(counts[word], "time")}` : "not in this text";
    return [spelt(word), " ", html("small", {}, seen)];
  }

  function wordDetails({ word, guess, node }) {
    const isWord = word !== NONE;
    const caution = guess && html("p", { id: "guess" }, `This class is a guess, ${GROUNDS}.`);
    const forms = [node !== NONE && !guess && nameForm(node), isWord && moveForm(word)];
    const aboutClass = node === NONE ? html("p", { class: "small" }, "The classes do not list this word.") : classLine(node);
    const aboutUses = data.uses[word] ? uses(word) : isWord && html("p", { class: "small" }, "The command “wordclust uses” shows this word's uses.");
    const company = node !== NONE && [members(node), neighbours(node)];
    return [caution, aboutClass, forms, aboutUses, company, isWord && nearest(word)];
  }

  when("select", () => {
    const { word, guess, node, branch } = state;
    const isBranch = branch !== NONE;
    const hadFocus = panel.contains(document.activeElement);
    const name = isBranch ? branchName(branch) : word !== NONE ? words[word] : guess || className(node);
    const title = html("h2", { tabindex: -1 }, isBranch ? html("bdi", {}, name) : titleOf(state));
    fill(panel, {}, title, isBranch ? branchDetails(branch) : wordDetails(state)).scrollTop = 0;
    fill(byId("current"), { onclick: () => panel.scrollIntoView() }, html("bdi", {}, name));
    byId("announcer").textContent = `Selected: ${name}`;
    if (hadFocus) title.focus();
  });
}
