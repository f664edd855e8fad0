// Make the parts that the panel uses both for a word and for a branch of the dendrogram.

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;
const heading = (title, remark) => html("h3", {}, title, " ", html("small", {}, remark));
const percent = (share) => `${(100 * share).toFixed(share < 0.0995 ? 1 : 0)}%`;

function wordButton(word, figure, marked) {
  const attributes = { class: "word", "aria-current": word === state.word, onclick: () => selectWord(word) };
  return html("button", attributes, marked && mark(labels[word]), spelt(word), figure && html("small", {}, figure));
}

/** Set lines of the text with their word marked, and under each the place that it is from. */
function concordance(lines) {
  const line = ([before, found, after, place]) => [
    html("bdi", {}, before), " ", html("b", {}, found), " ", html("bdi", {}, after),
    html("cite", { dir: "ltr" }, place),
  ];
  return html("div", { class: "lines", dir: RIGHT_TO_LEFT.test(lines[0][1]) && "rtl" }, lines.map(line));
}
