// Track the reader's names and corrections. The browser stores them, and a download includes them.
// An edit is { word, label } for a move, or { node, name } for a name.

const firstLabels = [...labels];
const STORE = `wordclust-edits-${data.fingerprint}`;
let [edits, downloaded, isKept] = [[], "[]", true];

/** Reset the labels and names to the page's own, and then apply every edit in order. */
function replayEdits() {
  firstLabels.forEach((label, word) => (labels[word] = label));
  for (const { word, label } of edits) if (word !== undefined) labels[word] = label;
  replayNames(edits.filter(({ word }) => word === undefined));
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
  const isNew = edits.length > 0 && JSON.stringify(edits) !== downloaded;
  const where = isKept ? "" : " This browser cannot keep them.";
  byId("edits").hidden = !edits.length;
  byId("edits").classList.toggle("unsaved", isNew);
  const count = `${plural(edits.length, "edit")}, ${isNew ? `not yet downloaded.${where}` : "downloaded."}${remark}`;
  byId("edit-count").textContent = edits.length ? count : "";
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
  // The bar wraps on a narrow screen, so the styles that keep things clear of it need its height.
  new ResizeObserver(() => document.documentElement.style.setProperty("--edits", `${byId("edits").offsetHeight}px`))
    .observe(byId("edits"));
  byId("undo").onclick = () => {
    changeEdits(() => edits.pop(), `Undid ${describeEdit(edits.at(-1))}`);
    if (!edits.length) byId("search").focus({ preventScroll: true });
  };
  // Another tab of the same page has changed the edits.
  addEventListener("storage", (event) => event.key === STORE && changeEdits(load, "The edits changed in another tab"));
}
