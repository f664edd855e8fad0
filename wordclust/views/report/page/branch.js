// Fill the panel for a selected branch of the dendrogram: what its two sides share, and what they do not.

const wordTree = data.dendrogram && new Tree(data.dendrogram.merges);
const SIDE_NAMES = ["upper", "lower"];

/** Return the ids of the words on each side of a merge of the dendrogram, from top to bottom. */
function sidesOf(branch) {
  return wordTree.merges[branch].map((side) =>
    wordTree.walk(() => true, side).tips.map((leaf) => data.dendrogram.words[leaf]));
}

/** Return a short name for a branch, from the commonest word of each side. */
function branchName(branch) {
  const named = (side) => `“${words[Math.min(...side)]}”${side.length > 1 ? " …" : ""}`;
  return sidesOf(branch).map(named).join(" versus ");
}

function branchDetails(branch) {
  const MOST_WORDS = 12;
  const sides = sidesOf(branch);
  const contrast = data.dendrogram.branches[branch];
  const side = (which, ...content) => html("div", { class: `side side${which}` }, content);
  const sideWords = (own, which) => side(which,
    html("small", {}, `${SIDE_NAMES[which]} side`, contrast && `, ${plural(contrast.counts[which], "token")}`),
    roam(html("div", { class: "flow" }, own.toSorted((a, b) => a - b).slice(0, MOST_WORDS).map((word) => wordButton(word)))),
    own.length > MOST_WORDS && html("small", {}, `and ${number(own.length - MOST_WORDS)} more`));
  const top = html("div", { id: "sides", class: "pair" }, sides.map(sideWords));
  if (!contrast) return [top, html("p", { class: "small" }, "The text lacks the words of one side.")];

  function cell(count, found, which) {
    const share = count / contrast.counts[which];
    const listed = found.map(([word, own]) => html("span", {}, html("bdi", {}, word), html("small", {}, number(own))));
    return side(which, html("b", { style: `--share: ${100 * share}%` }, percent(share), html("small", {}, number(count))), listed);
  }

  function rows(classes) {
    if (!classes.length) return html("p", { class: "small" }, "No class of neighbours stands out.");
    return Object.entries({ left: "just before", right: "just after" }).map(([wanted, title]) => {
      const own = classes.filter(([each]) => each === wanted);
      const row = ([, counts, lists]) => html("div", { class: "pair neighbour" }, lists.map((found, which) => cell(counts[which], found, which)));
      return own.length && [html("h4", {}, title), own.map(row)];
    });
  }

  const [shared, ...typical] = contrast.classes;
  const quote = (lines, which) => lines.length && side(which, concordance(lines));
  return [
    top,
    html("p", { id: "verdict" }, contrast.verdict),
    html("div", { id: "shared" }, heading("Shared neighbours", "a row is one class, by its commonest words"),
      rows(shared), contrast.lines.slice(0, 2).map(quote)),
    typical.map((classes, which) => html("div", { id: `typical${which}` },
      heading(`Commoner beside the ${SIDE_NAMES[which]} side`), rows(classes), quote(contrast.lines[2 + which], which))),
    html("p", { class: "small method" }, contrast.notes,
      !data.quotes && " A page that is made with --examples also quotes lines of the text."),
  ];
}
