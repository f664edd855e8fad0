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
    options = (query ? findWords(query, MOST) : data.suggestions).map(wordOption);
    const node = query ? nodeAt(query) : NONE;
    if (node !== NONE) {
      const place = words.includes(query) ? 1 : 0;
      options.splice(place, 0, option(() => selectNode(node), mark(node), className(node)));
    }
    const named = query ? state.tips.filter((tip) => plain(nameOf(tip)) === plain(query)) : [];
    options.splice(words.includes(query) ? 1 : 0, 0, ...named.slice(0, MOST).map((tip) =>
      option(() => selectNode(tip), mark(tip), badge(tip), spelt(classNodes[tip].leaders[0]), " …")));
    const guess = asRead(query);
    if (query && !words.includes(query) && !words.includes(guess)) {
      const remark = html("small", {}, `${ABSENT}: guess its class`);
      options.push(option(() => select({ guess }), html("bdi", {}, guess), remark));
    }
    fill(list, {}, options).hidden = false;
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
