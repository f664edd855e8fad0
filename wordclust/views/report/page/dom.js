// These helpers make and manage elements. Words only ever become text nodes, never markup.

const byId = (id) => document.getElementById(id);
const number = new Intl.NumberFormat("en").format;
const plural = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
const range = (length) => Array.from({ length }, (_, i) => i);

/** Scale a height in pixels by the reader's size of text, which makes the body's 15 pixels by default. */
const withText = (pixels) => Math.round((pixels * parseFloat(getComputedStyle(document.body).fontSize)) / 15);

/** Set a node's attributes and handlers, replace its children (less falsy ones), and return it. */
function fill(node, attributes = {}, ...children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = value;
    else if (value !== false) node.setAttribute(name, value);
  }
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const html = (tag, ...rest) => fill(document.createElement(tag), ...rest);
const svg = (tag, ...rest) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);

/** Make the `items` of a container one stop for the Tab key, with arrow keys to move among them. */
function roam(container, items = "button") {
  const all = () => [...container.querySelectorAll(items)];
  all().forEach((item, place) => (item.tabIndex = place ? -1 : 0));
  container.onkeydown = (event) => {
    if (event.defaultPrevented || event.altKey || event.metaKey) return;
    const list = all();
    const at = list.indexOf(event.target);
    const targets = {
      ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1,
      Home: 0, End: list.length - 1,
    };
    const next = list[targets[event.key]];
    if (at < 0 || !next) return;
    event.preventDefault();
    focusAmong(list, next);
  };
  return container;
}

function focusAmong(items, chosen) {
  for (const item of items) item.tabIndex = item === chosen ? 0 : -1;
  chosen.focus();
}

/** Scroll a box, but not the page, so that one of its elements can be seen. */
function reveal(box, element) {
  if (!element) return;
  const top = element.offsetTop - box.scrollTop;
  const left = element.offsetLeft - box.scrollLeft;
  if (top < 0 || top + element.offsetHeight > box.clientHeight) {
    box.scrollTop += top - box.clientHeight / 2;
  }
  if (left < 0 || left + element.offsetWidth > box.clientWidth) {
    box.scrollLeft += left - box.clientWidth / 2;
  }
}

/** Return about `count` round numbers from `low` to `high`, for the ticks of an axis. */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  return range(Math.floor(high / step) - first + 1).map((i) => +((first + i) * step).toPrecision(6));
}
