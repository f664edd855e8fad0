// Draw the map of words. Each word has a mark, and a label too if there is room for it.

function startMap() {
  const [box, zoom] = [byId("map"), byId("zoom")];
  const [MARGIN, MARK, LINE] = [16, 12, 16];
  const points = data.map.map((_, word) =>
    html("button", { class: "point", "aria-label": words[word], onclick: () => selectWord(word) },
      wordMark(word), spelt(word)));
  const plane = html("div", {}, points);
  roam(fill(box, {}, plane));
  const ruler = html("canvas").getContext("2d");
  ruler.font = `13px ${getComputedStyle(box).getPropertyValue("--serif")}`;
  const widths = points.map((_, word) => MARK + 3 + ruler.measureText(words[word]).width);

  function paint() {
    points.forEach((point, word) => point.lastChild.setAttribute("style", tone(groupOf(labels[word]))));
  }

  /** Position the words. Label the selected one first, then its class, then others by frequency. */
  function place() {
    const side = Math.min(box.offsetWidth, 760);
    const [width, height] = [box.offsetWidth * zoom.value, side * zoom.value];
    box.style.height = `${side}px`;
    Object.assign(plane.style, { width: `${width}px`, height: `${height}px` });
    const scale = height - 2 * MARGIN;
    const urgency = (word) => (word === state.word) + covers(state.node, labels[word]);
    const named = [];
    for (const word of range(points.length).sort((a, b) => urgency(b) - urgency(a))) {
      const x = width / 2 + (data.map[word][0] - 0.5) * scale - MARK / 2;
      const y = height / 2 + (data.map[word][1] - 0.5) * scale - LINE / 2;
      const isFree = (left) => left >= 0 && left + widths[word] <= width && named.every((other) =>
        left >= other.right || other.left >= left + widths[word] || Math.abs(y - other.y) >= LINE - 2);
      const left = [x, x + MARK - widths[word]].find(isFree);
      if (left !== undefined) named.push({ left, right: left + widths[word], y });
      points[word].classList.toggle("unnamed", left === undefined);
      points[word].classList.toggle("leftward", left < x);
      Object.assign(points[word].style, { left: `${x}px`, top: `${y}px` });
      showChosen(points[word], points[word], word);
    }
    byId("map-count").textContent = `${plural(points.length, "word")}, ${named.length} named`;
  }

  zoom.oninput = () => {
    const across = (box.scrollLeft + box.clientWidth / 2) / plane.offsetWidth;
    const down = (box.scrollTop + box.clientHeight / 2) / plane.offsetHeight;
    place();
    box.scrollTo(across * plane.offsetWidth - box.clientWidth / 2, down * plane.offsetHeight - box.clientHeight / 2);
  };
  when("cut", paint);
  when("edit", paint);
  when("resize", place);
  when("select", () => {
    place();
    reveal(box, points[state.word] ?? box.querySelector(".chosen"));
  });
}
