// Run the search box, with its list of matches.

function startSearch() {
  const [input, list] = [byId("search"), byId("matches")];
  const MOST = 10;
  let options = [];
  let active = 0;

  function option(choose, ...content) {
    const onclick = () => {
      close();
      choose();
      if (byId("current").offsetParent) byId("details").scrollIntoView(); // a narrow screen
    };
    return html("li", { role: "option", onclick }, content);
  }

  function wordOption(word) {
    const count = html("small", {}, number(counts[word]));
    return option(() => selectWord(word), mark(labels[word]), spelt(word), count);
  }

  function classOption(node) {
    const { path, leaders } = classNodes[node];
    const about = html("span", {}, badge(node), " ", spelt(leaders[0]), " …");
    return option(() => selectNode(node), mark(node), about, html("small", {}, `class ${path}`));
  }

  /** Return the options for a query. Enter takes the first, so no mere part of a word may lead. */
  function matches(query, token, isAbsent) {
    const found = findWords(token, MOST);
    const isWhole = (word) => plain(words[word]) === plain(token);
    const [whole, partial] = [found.filter(isWhole), found.filter((word) => !isWhole(word))];
    const exact = whole.splice(0, words[whole[0]] === token ? 1 : 0);
    const wanted = plain(query);
    const [equal, starting, holding] = [[], [], []];
    for (const node of namedNodes) {
      const name = plain(nameOf(node));
      if (name.includes(wanted)) (name === wanted ? equal : ` ${name}`.includes(` ${wanted}`) ? starting : holding).push(node);
    }
    const classes = (nodes) => nodes.filter((node) => node !== NONE).slice(0, MOST).map(classOption);
    const guess = asRead(token);
    const guessed = isAbsent && token === query
      ? [option(() => select({ guess }), html("bdi", {}, guess), html("small", {}, `${ABSENT}: guess its class`))] : [];
    return [
      ...exact.map(wordOption), ...classes([...equal, nodeAt(query)]), ...whole.map(wordOption),
      ...classes(starting), ...guessed, ...classes(holding), ...partial.map(wordOption),
    ];
  }

  function suggest() {
    const query = input.value.trim().normalize("NFC");
    const token = query.split(/\s+/).join("_"); // as a joined phrase is spelt
    const isAbsent = query && !words.includes(token) && !words.includes(asRead(token));
    options = query ? matches(query, token, isAbsent) : data.suggestions.map(wordOption);
    const isName = namedNodes.some((node) => plain(nameOf(node)).includes(plain(query)));
    const remark = `“${query}” was not joined into one word, so it has no class. The option --phrases joins phrases.`;
    const isUnjoined = token !== query && wordMeant(query) === NONE && !isName;
    const unjoined = isUnjoined && html("li", { id: "unjoined", class: "small", role: "status" }, remark);
    fill(list, {}, options, unjoined).hidden = false;
    input.setAttribute("aria-expanded", true);
    // Only the arrows may choose a longer phrase in place of one that is absent.
    activate(isUnjoined ? NONE : 0);
  }

  function activate(place) {
    active = place;
    options.forEach((each, i) => {
      each.id = `match${i}`;
      each.setAttribute("aria-selected", i === active);
    });
    if (options[active]) reveal(list, options[active]);
    input.setAttribute("aria-activedescendant", options[active]?.id ?? "");
  }

  function close() {
    list.hidden = true;
    input.setAttribute("aria-expanded", false);
  }

  input.oninput = input.onfocus = input.onclick = suggest;
  input.onblur = close;
  list.onmousedown = (event) => event.preventDefault(); // or the box would blur before the click
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (event.key === "Escape") close();
    if (event.key === "Enter" && !list.hidden) options[active]?.click();
    if (!step) return;
    event.preventDefault();
    if (list.hidden) suggest();
    else if (options.length) activate((Math.max(active + step, -1) + options.length) % options.length);
  };
  addEventListener("keydown", (event) => {
    // A word or a name may hold a slash, so it is only a letter while one is being typed.
    const isTyping = event.target.matches(".editor input") || (event.target === input && !list.hidden);
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus({ preventScroll: true });
    input.select();
    suggest();
  });
}
