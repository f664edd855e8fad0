// The two forms in the panel: one names the selected class, and one moves the selected word.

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
  const field = { value: nameOf(node), maxlength: data.classes.longestName, placeholder: "none yet" };
  return editorForm("name", "Class's name", field, "Name", (name) => {
    if (name !== nameOf(node)) addEdit({ node, name });
  });
}

function moveForm(word) {
  const field = { placeholder: "a word of it, its name or path" };
  return editorForm("move", "Move to class", field, "Move", (typed) => {
    const label = classMeant(typed);
    if (label === NONE) return "Give a word of that class, or the name or path of just one class.";
    if (label === labels[word]) return "It is in that class already.";
    if (classNodes[labels[word]]?.size === 1) return "A class's last word has to stay.";
    addEdit({ word, label });
  });
}

function classMeant(typed) {
  if (!typed) return NONE;
  if (names.filter((name) => name === typed).length === 1) return names.indexOf(typed);
  const word = words.includes(typed) ? words.indexOf(typed) : words.indexOf(asRead(typed));
  if (word !== NONE) return labels[word];
  return nodeAt(typed) < classTree.leaves ? nodeAt(typed) : NONE;
}
