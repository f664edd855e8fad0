// Download the classes at the cut as a CSV file, by the rules of class_csv.py and spreadsheets.py.

const NOT_PLAIN_TEXT = /^(?:'*(?:[-=+@#＝＋－＠]|(?:true|false)$)|.*\p{Nd})/iu;

/** Return a CSV cell. An apostrophe stops a spreadsheet from reading it as a formula or number. */
function textCell(text) {
  const cell = NOT_PLAIN_TEXT.test(text) ? `'${text}` : text;
  return /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Return the text of a CSV file that has a class for each of the tree's nodes in `tips`. */
function classesAsCsv(tips) {
  const groups = tips.flatMap((tip, group) => range(classNodes[tip].last - classNodes[tip].first + 1).fill(group));
  const tipNames = tips.map(nameOf);
  const columns = tipNames.some(Boolean) ? 5 : 4;
  const rows = range(words.length)
    .filter((word) => labels[word] >= 0)
    .map((word) => [word, groups[labels[word]]])
    .sort((a, b) => a[1] - b[1] || a[0] - b[0])
    .map(([word, group]) => [
      textCell(data.exactWords[word] ?? words[word]),
      group,
      textCell(classNodes[tips[group]].path || "0"),
      counts[word],
      textCell(tipNames[group]),
    ]);
  const table = [["word", "class", "path", "count", "name"], ...rows];
  return `\ufeff${table.map((row) => `${row.slice(0, columns)}\r\n`).join("")}`;
}

function download(tips) {
  const href = URL.createObjectURL(new Blob([classesAsCsv(tips)], { type: "text/csv" }));
  html("a", { href, download: `classes-${tips.length}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (tips.length === classTree.leaves) markDownloaded();
  else showEdits(" That cut may hide some: download them here.");
}

function startDownload() {
  byId("download").onclick = () => download(state.tips);
  byId("download-edits").onclick = () => download(range(classTree.leaves));
  if (!data.wordsLeftOut) return;
  for (const id of ["download", "download-edits"]) {
    byId(id).append(`, without the ${plural(data.wordsLeftOut, "rarest word")}`);
  }
}
