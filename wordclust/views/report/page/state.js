// Track what is selected and where the tree is cut. The URL records both, and every view follows.

const NONE = -1;
// With a word, or a `guess` for one that the page lacks, `node` is its class at the cut.
// `tips` are the nodes of the `k` classes at the cut, and `groups` maps a label to its tip's index.
// A selected `branch` is the index of a merge of the dendrogram, and then nothing else is selected.
const state = { word: NONE, guess: "", node: NONE, branch: NONE, k: 0, groups: [], tips: [] };
const listeners = { select: [], cut: [], resize: [], edit: [] };
const when = (event, listener) => listeners[event].push(listener);
const announce = (event) => listeners[event].forEach((listener) => listener());
const isAboveCut = (node) => node > classTree.root - state.k + 1;
const atCut = (label) => (label < 0 ? NONE : state.tips[state.groups[label]]);

function setCut(k) {
  k = Math.max(1, Math.min(classTree.leaves, Math.round(k)));
  if (k === state.k) return;
  state.k = k;
  state.tips = classTree.walk(isAboveCut).tips;
  state.tips.forEach((node, group) => {
    const { first, last } = classNodes[node];
    for (let label = first; label <= last; label++) state.groups[label] = group;
  });
  announce("cut");
  if (state.word !== NONE || state.node !== NONE) setSelection(state);
}

function setSelection({ word = NONE, guess = "", node = NONE, branch = NONE }) {
  if (word !== NONE) node = atCut(labels[word]);
  if (guess) node = atCut(guessClass(guess));
  Object.assign(state, { word, guess, node, branch });
  announce("select");
}

function address() {
  const { word, guess, node, branch, k } = state;
  if (branch !== NONE) return `#${new URLSearchParams({ branch, k })}`;
  if (word !== NONE) return `#${new URLSearchParams({ word: words[word], k })}`;
  return `#${new URLSearchParams(guess ? { guess, k } : { class: classNodes[node].path, k })}`;
}

/** Select a word, a guess, a node or a branch, as a step in the browser's history that Back can undo. */
function select(chosen) {
  setSelection(chosen);
  location.hash = address();
}

const selectWord = (word) => select({ word });
const selectNode = (node) => select({ node });
const keepCut = () => location.replace(address());

function followAddress() {
  if (state.k && location.hash === address()) return;
  const wanted = new URLSearchParams(location.hash.slice(1));
  const typed = (wanted.get("word") ?? wanted.get("guess") ?? "").trim().normalize("NFC");
  // A guess may have been chosen in spite of a word that differs only in case or accents.
  const word = !typed ? NONE : wanted.has("word") ? wordMeant(typed) : words.indexOf(asRead(typed));
  const node = nodeAt(wanted.get("class"));
  const branch = Number.parseInt(wanted.get("branch"));
  setCut(Number(wanted.get("k")) || classTree.leaves);
  if (word !== NONE) setSelection({ word });
  else if (node !== NONE) setSelection({ node });
  else if (data.dendrogram?.merges[branch]) setSelection({ branch });
  else if (/^\S+$/.test(typed)) setSelection({ guess: asRead(typed) });
  else {
    setSelection({ word: data.suggestions[data.suggestions.length >> 1] });
    const kind = ["word", "guess", "class", "branch"].find((each) => wanted.get(each));
    if (!kind) return;
    const remark = `This page has no ${kind === "guess" ? "word" : kind} “${wanted.get(kind)}”, so it shows an example.`;
    byId("details").prepend(html("p", { id: "not-found", role: "status" }, remark));
  }
}
