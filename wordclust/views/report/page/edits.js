// Track the reader's names and corrections. The browser stores them, and a download includes them.
// An edit is { word, label } for a move, or { node, name } for a name.

const [firstLabels, firstNames] = [[...labels], data.classes.names ?? []];
const names = [];
const STORE = `wordclust-edits-${data.fingerprint}`;
let [edits, downloaded, isKept] = [[], "[]", true];

/** Return the name that all the classes under a node share, or "" if they share none. */
function nameOf(node) {
  if (!classNodes[node]) return "";
  const [first, ...others] = names.slice(classNodes[node].first, classNodes[node].last + 1);
  return others.every((name) => name === first) ? first : "";
}

/** Reset the labels and names to the page's own, and then apply every edit in order. */
function replayEdits() {
  firstLabels.forEach((label, word) => (labels[word] = label));
  range(classTree.leaves).forEach((label) => (names[label] = firstNames[label] ?? ""));
  for (const { word, label, node, name } of edits) {
    if (word === undefined) names.fill(name, classNodes[node].first, classNodes[node].last + 1);
    else labels[word] = label;
  }
  describeClasses(firstLabels);
}

function keepEdits() {
  try {
    localStorage.setItem(STORE, JSON.stringify({ edits, downloaded }));
  } catch {
    isKept = false;
  }
  showEdits();
}

function changeEdits(change, news) {
  change();
  replayEdits();
  keepEdits();
  announce("edit");
  setSelection(state);
  byId("announcer").textContent = news;
}

function describeEdit({ word, label, node, name }) {
  if (word !== undefined) return `moving ${words[word]} to class ${classNodes[label].path}`;
  return name ? `the name ${name}` : `clearing the name of class ${classNodes[node].path}`;
}

const addEdit = (edit) => changeEdits(() => edits.push(edit), `Done: ${describeEdit(edit)}`);

function markDownloaded() {
  downloaded = JSON.stringify(edits);
  keepEdits();
}

function showEdits(remark = "") {
  const isNew = JSON.stringify(edits) !== downloaded;
  const where = isKept ? "" : " This browser cannot keep them.";
  byId("edits").hidden = !edits.length && !isNew;
  byId("edits").classList.toggle("unsaved", isNew);
  byId("edit-count").textContent = `${plural(edits.length, "edit")}, ${isNew ? `not yet downloaded.${where}` : "downloaded."}${remark}`;
  byId("undo").disabled = !edits.length;
  byId("undo").title = edits.length ? `Undo ${describeEdit(edits.at(-1))}` : "";
}

function startEdits() {
  const load = () => {
    try {
      ({ edits, downloaded } = JSON.parse(localStorage.getItem(STORE)) ?? { edits: [], downloaded: "[]" });
    } catch {
      isKept = false;
    }
  };
  load();
  replayEdits();
  showEdits();
  byId("undo").onclick = () => {
    changeEdits(() => edits.pop(), `Undid ${describeEdit(edits.at(-1))}`);
    if (!edits.length) byId("search").focus({ preventScroll: true });
  };
  // Another tab of the same page has changed the edits.
  addEventListener("storage", (event) => event.key === STORE && changeEdits(load, "The edits changed in another tab"));
}
