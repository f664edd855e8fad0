// Build the panel's two forms: one names the selected class, and one moves the selected word.

/** Return a form with one input. `submit` takes what was typed, and may return an error to show. */
function editorForm(id, title, field, action, submit) {
  const input = html("input", { id, autocomplete: "off", autocapitalize: "off", spellcheck: "false", dir: "auto", ...field });
  const problem = html("small", { id: `${id}-problem`, role: "alert" });
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = input.value.normalize("NFC").replace(/[\s\p{Cc}]+/gu, " ").trim();
    problem.textContent = submit(typed.toWellFormed()) ?? "";
    byId(id)?.focus(); // an edit draws the panel afresh
  };
  return html("form", { class: "editor", onsubmit },
    html("label", { for: id }, title), input, html("button", { class: "pill" }, action), problem);
}

function nameForm(node) {
  const within = new Set(names.slice(classNodes[node].first, classNodes[node].last + 1).filter(Boolean));
  const placeholder = within.size ? `replaces ${plural(within.size, "name")} within it` : "none yet";
  const field = { value: nameOf(node), maxlength: data.classes.longestName, placeholder };
  return editorForm("name", "Class's name", field, "Name", (name) => {
    if (name !== nameOf(node)) addEdit({ node, name });
  });
}

function moveForm(word) {
  const field = { placeholder: "a word of it, its name or path" };
  return editorForm("move", "Move to class", field, "Move", (typed) => {
    const [label, ...others] = classesMeant(typed);
    if (label === undefined) return "Give a word of that class, or its name or path.";
    if (others.length) return "That could mean several classes. Give another word of the one you mean.";
    if (label === labels[word]) return "It is in that class already.";
    if (classNodes[labels[word]]?.size === 1) return "A class's last word has to stay.";
    addEdit({ word, label });
  });
}

/** Return the set of classes that the typed text could mean, as a name, a word or a path. */
function classesMeant(typed) {
  const named = range(classTree.leaves).filter((label) => plain(names[label]) === plain(typed));
  const word = words.includes(typed) ? words.indexOf(typed) : words.indexOf(asRead(typed));
  const found = typed ? [...named, labels[word], nodeAt(typed)] : [];
  return new Set(found.filter((label) => label >= 0 && label < classTree.leaves));
}
