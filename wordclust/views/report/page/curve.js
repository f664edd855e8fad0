// Draw a bar for each language model's weight, and the curve of cross-entropy against weight.

function startCurve({ points, fitted, classModels }) {
  const figure = byId("curve");
  const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [320, 50, 22, 40, 52];
  const entropies = [...points.map(([, entropy]) => entropy), fitted];
  const margin = (Math.max(...entropies) - Math.min(...entropies)) / 8 || 0.1;
  const [low, high] = [Math.min(...entropies) - margin, Math.max(...entropies) + margin / 2];
  const best = points.reduce((one, other) => (other[1] < one[1] ? other : one));
  const models = classModels === 1 ? "class model" : `${classModels} class models together`;
  const caption = `Solid: one fixed weight for every history, at best ${best[1].toFixed(3)} bits with `
    + `${best[0]} on the ${models}. Dashed: the weights fitted on dev text, ${fitted.toFixed(3)} bits. `
    + "At weight 0 the word model stands alone.";

  function draw() {
    const width = figure.clientWidth;
    const x = (weight) => LEFT + weight * (width - LEFT - RIGHT);
    const y = (entropy) => TOP + ((high - entropy) / (high - low)) * (HEIGHT - TOP - BOTTOM);
    const text = (x, y, anchor, content) => svg("text", { x, y, "text-anchor": anchor }, `${content}`);
    const level = (entropy, look) => svg("path", { class: look, d: `M${x(0)} ${y(entropy)}H${x(1)}` });
    const dot = (point) => svg("circle", { cx: x(point[0]), cy: y(point[1]), r: point === best ? 5.5 : 2.5 },
      svg("title", {}, `weight ${point[0]}: ${point[1].toFixed(3)} bits, perplexity ${(2 ** point[1]).toFixed(1)}`));
    const plot = svg("svg", { width, height: HEIGHT, role: "img", "aria-label": "Cross-entropy against weight" },
      text(16, 24, "start", "cross-entropy on the test text (bits a token)"),
      ticks(low, high, 6).map((tick) => [level(tick, "grid"), text(LEFT - 8, y(tick) + 4, "end", tick)]),
      [0, 0.25, 0.5, 0.75, 1].map((tick) => text(x(tick), HEIGHT - BOTTOM + 18, "middle", tick)),
      text(x(0.5), HEIGHT - 12, "middle", `weight of the ${models}`),
      svg("path", { d: `M${x(0)} ${y(low)}H${x(1)}` }),
      level(fitted, "fitted"),
      svg("path", { class: "fixed", d: `M${points.map(([weight, entropy]) => [x(weight), y(entropy)]).join("L")}` }),
      points.map(dot));
    fill(figure, {}, plot, html("figcaption", {}, html("small", {}, caption)));
  }

  for (const cell of document.querySelectorAll("#perplexities td:nth-child(2)")) {
    cell.style.setProperty("--share", `${100 * cell.textContent}%`);
  }
  figure.hidden = false;
  draw();
  when("resize", draw);
}
