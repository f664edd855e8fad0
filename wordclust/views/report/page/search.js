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

  function suggest() {
    const query = input.value.trim().normalize("NFC");
    const token = query.split(/\s+/).join("_"); // as a joined phrase is spelt
    options = (query ? findWords(token, MOST) : data.suggestions).map(wordOption);
    const node = query ? nodeAt(query) : NONE;
    if (node !== NONE) {
      const place = words.includes(query) ? 1 : 0;
      options.splice(place, 0, option(() => selectNode(node), mark(node), className(node)));
    }
    const named = query ? state.tips.filter((tip) => plain(nameOf(tip)) === plain(query)) : [];
    options.splice(words.includes(query) ? 1 : 0, 0, ...named.slice(0, MOST).map((tip) =>
      option(() => selectNode(tip), mark(tip), badge(tip), spelt(classNodes[tip].leaders[0]), " …")));
    const guess = asRead(token);
    const isAbsent = query && !words.includes(token) && !words.includes(guess);
    let unjoined;
    if (isAbsent && token !== query) {
      const remark = `“${query}” was not joined into one word, so it has no class. The option --phrases joins phrases.`;
      unjoined = html("li", { id: "unjoined", class: "small", role: "status" }, remark);
    } else if (isAbsent) {
      const remark = html("small", {}, `${ABSENT}: guess its class`);
      options.push(option(() => select({ guess }), html("bdi", {}, guess), remark));
    }
    fill(list, {}, options, unjoined).hidden = false;
    input.setAttribute("aria-expanded", true);
    activate(0);
  }

  function activate(place) {
    active = (place + options.length) % options.length;
    options.forEach((each, i) => {
      each.id = `match${i}`;
      each.setAttribute("aria-selected", i === active);
    });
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
    else activate(active + step);
  };
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("#search, .editor input") || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
