// Build the panel's two forms: one names the selected class, and one moves the selected word.

const drafts = new Map(); // Text that is typed but not yet submitted must outlast a redrawing of the panel.
const typedIn = (id) => byId(id).value.normalize("NFC").replace(/[\s\p{Cc}]+/gu, " ").trim().toWellFormed();

/** Return a form with one input, whose draft is kept for `subject`, a node or a word. */
function editorForm(id, subject, title, field, action, submit) {
  const key = `${id} ${subject}`;
  const input = html("input", { id, autocomplete: "off", autocapitalize: "off", spellcheck: "false", dir: "auto", ...field });
  if (drafts.has(key)) input.value = drafts.get(key);
  input.oninput = () => drafts.set(key, input.value);
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return html("form", { class: "editor", onsubmit },
    html("label", { for: id }, title), input, html("button", { id: `${id}-button`, class: "pill" }, action));
}

/** Leave a form's box once its work is done, so that the key / searches and is not typed into it. */
function finishWith(id) {
  byId(`${id}-button`).focus();
  // The edit has redrawn the panel, so the rest of a double click would land on something else.
  const ignoreRepeat = (event) => {
    if (event.detail < 2) return;
    event.preventDefault();
    event.stopPropagation();
  };
  byId("details").addEventListener("click", ignoreRepeat, { capture: true, once: true });
}

function applyTypedName() {
  if (!byId("name")) return;
  const [node, name] = [state.node, typedIn("name")];
  const wasTyped = drafts.delete(`name ${node}`);
  if (wasTyped && name !== nameOf(node)) addEdit({ node, name });
}

function nameForm(node) {
  const field = { value: nameOf(node), maxlength: data.classes.longestName, placeholder: "none yet" };
  return editorForm("name", node, "Class's name", field, "Name", () => {
    applyTypedName();
    finishWith("name");
  });
}

function moveForm(word) {
  const MOST_CHOICES = 12;

  function refuse(problem, choices = []) {
    fill(byId("move-problem"), {}, problem);
    fill(byId("move-choices"), {}, choices);
    byId("move-done").textContent = "";
    byId("move").focus();
  }

  function move(meant) {
    const own = classNodes[labels[word]];
    if (isAlreadyIn(word, meant)) return refuse("It is in that class already.");
    if (own?.size === 1) return refuse(`It is the last word of class ${own.path}, so it has to stay.`);
    const label = placeWithin(meant.node, word);
    drafts.delete(`move ${word}`);
    addEdit({ word, label });
    // At a coarse cut, this may be the only sign of where the word went.
    fill(byId("move-done"), {}, `It is now in class ${classNodes[label].path}`, nameOf(label) && [", ", html("bdi", {}, nameOf(label))], ".");
    finishWith("move");
  }

  function choice(meant) {
    const { path, leaders } = classNodes[meant.node];
    return html("button", { type: "button", class: "pill", onclick: () => move(meant) },
      html("small", {}, `by ${meant.by}: `), mark(meant.node), " ", badge(meant.node), " ",
      leaders.slice(0, 3).map((each) => [spelt(each), " "]), html("small", {}, `class ${path}`));
  }

  const field = { placeholder: "a word of it, its name or path" };
  const form = editorForm("move", word, "Move to class", field, "Move", () => {
    const typed = typedIn("move");
    applyTypedName();
    if (!typed) return refuse("");
    const meant = classesMeant(typed);
    if (!meant.length) return refuse("Give a word of that class, or its name or path.");
    if (meant.length === 1) return move(meant[0]);
    const others = meant.length > MOST_CHOICES ? ", or give a word of another" : "";
    refuse(`That could mean several classes. Choose one${others}.`, meant.slice(0, MOST_CHOICES).map(choice));
  });
  form.append(
    html("small", { id: "move-problem", role: "alert" }), html("small", { id: "move-done" }), html("div", { id: "move-choices" }));
  return form;
}
