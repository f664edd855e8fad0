// The classes at the cut as a CSV file, by the rules of formats/class_csv.py.

const NOT_PLAIN_TEXT = /^(?:'*(?:[-=+@#＝＋－＠]|(?:true|false)$)|.*\p{Nd})/iu;

/** An apostrophe keeps a spreadsheet from taking a word for a formula, a date or a number. */
function textCell(text) {
  const cell = NOT_PLAIN_TEXT.test(text) ? `'${text}` : text;
  return /[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

function classesAsCsv() {
  const groupOfWord = (word) => state.groups[labels[word]];
  const rows = range(words.length)
    .filter((word) => labels[word] >= 0)
    .sort((a, b) => groupOfWord(a) - groupOfWord(b) || a - b)
    .map((word) => [
      textCell(data.exactWords[word] ?? words[word]),
      groupOfWord(word),
      textCell(classNodes[atCut(labels[word])].path || "0"),
      counts[word],
    ]);
  return `\ufeff${[["word", "class", "path", "count"], ...rows].map((row) => `${row}\r\n`).join("")}`;
}

function startDownload() {
  const button = byId("download");
  if (data.wordsLeftOut) button.append(`, without the ${plural(data.wordsLeftOut, "rarest word")}`);
  button.onclick = () => {
    const href = URL.createObjectURL(new Blob([classesAsCsv()], { type: "text/csv" }));
    html("a", { href, download: `classes-${state.k}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
}
