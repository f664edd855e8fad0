// What is selected and where the tree is cut. The address keeps both, and every view follows them.

const NONE = -1;
const FIRST_CUT = Math.min(classTree.leaves, 20);
const state = { word: NONE, node: NONE, k: 0, groups: [] };
const listeners = { select: [], cut: [], resize: [] };
const when = (event, listener) => listeners[event].push(listener);
const announce = (event) => listeners[event].forEach((listener) => listener());
const isAboveCut = (node) => node > classTree.root - state.k + 1;

function setCut(k) {
  k = Math.max(1, Math.min(classTree.leaves, Math.round(k)));
  if (k === state.k) return;
  state.k = k;
  classTree.walk(isAboveCut).tips.forEach((node, group) => {
    const { first, last } = classNodes[node];
    for (let label = first; label <= last; label++) state.groups[label] = group;
  });
  announce("cut");
}

function setSelection(word, node) {
  if (word === state.word && node === state.node) return;
  Object.assign(state, { word, node });
  announce("select");
}

function address() {
  const chosen = state.word === NONE
    ? { class: classNodes[state.node].path }
    : { word: words[state.word] };
  return `#${new URLSearchParams({ ...chosen, k: state.k })}`;
}

/** Each selection is a step in the browser's history, so Back retraces an exploration. */
function select(word, node) {
  setSelection(word, node);
  location.hash = address();
}

const selectWord = (word) => select(word, labels[word]);
const selectNode = (node) => select(NONE, node);
const keepCut = () => location.replace(address());

function followAddress() {
  if (state.k && location.hash === address()) return;
  const wanted = new URLSearchParams(location.hash.slice(1));
  const node = nodeAt(wanted.get("class"));
  let word = words.indexOf(wanted.get("word"));
  if (word === NONE && node === NONE) word = data.suggestions[data.suggestions.length >> 1];
  setCut(Number(wanted.get("k")) || FIRST_CUT);
  setSelection(word, word === NONE ? node : labels[word]);
}
