// Start every view, then show the selection that the URL names.

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const theme = document.documentElement.classList;
prefersDark.onchange = () => theme.toggle("dark", prefersDark.matches);
theme.toggle("dark", prefersDark.matches);
byId("theme").onclick = () => theme.toggle("dark");

// A line of the command may break between arguments, but not after the hyphens of a flag.
for (const code of document.querySelectorAll("#facts code")) {
  fill(code, {}, code.textContent.split(" ").map((part, i) => [i && " ", html("span", {}, part)]));
}

startEdits();
startSearch();
startDetails();
startClassTree();
startDownload();
if (data.dendrogram) startDendrogram(data.dendrogram);
else byId("frequent").remove();
startMap();
if (data.curve) startCurve(data.curve);

// These are buttons, since a link to a section would remove the selection from the URL.
fill(document.querySelector("nav"), {}, [...document.querySelectorAll("section")].map((section) => {
  const onclick = () => {
    section.tabIndex = -1;
    section.focus({ preventScroll: true });
    section.scrollIntoView();
  };
  return html("button", { onclick }, section.dataset.name);
}));

followAddress();
addEventListener("hashchange", followAddress);

let drawnWidth = byId("classes").clientWidth;
function fitWidth() {
  if (drawnWidth === byId("classes").clientWidth) return;
  drawnWidth = byId("classes").clientWidth;
  announce("resize");
}
addEventListener("resize", fitWidth);
matchMedia("print").onchange = fitWidth;
