// The browser's script that explores the tree. Its data come from sections/tree.ts, and `make` from conveniences.ts.

export const EXPLORER = `
function explore(svg, { branches, characters, firstCode, hasChanges }) {
  const byId = (id) => document.getElementById(id);
  const [panel, menu, finder, frame] = [byId("panel"), byId("character"), byId("find"), svg.closest(".frame")];
  const hint = panel.firstElementChild;
  const branchNumbered = (number) => branches[number - 1];
  const inSvg = (tag) => document.createElementNS(svg.namespaceURI, tag);
  const tips = [];
  let chosen;

  for (const branch of branches) Object.assign(branch, { parent: branchNumbered(branch.parent), children: [], lines: [] });
  for (const line of svg.querySelectorAll("[data-upright]")) branchNumbered(line.dataset.upright).lines.push(line);
  for (const disc of svg.querySelectorAll("[data-node]")) branchNumbered(disc.dataset.node).disc = disc;
  for (const label of svg.querySelectorAll("[data-tip]")) tips.push(Object.assign(branchNumbered(label.dataset.tip), { label }));
  for (const line of svg.querySelectorAll("[data-branch]")) {
    const branch = branchNumbered(line.dataset.branch);
    branch.lines.push(line);
    branch.y = Number(line.getAttribute("d").match(/[^ ]+$/)[0]);
    branch.parent?.children.push(branch);
    // A line is too thin to hit.
    branch.target = inSvg("path");
    branch.target.setAttribute("d", line.getAttribute("d"));
    branch.target.setAttribute("class", "target");
    branch.target.dataset.target = line.dataset.branch;
    svg.insertBefore(branch.target, svg.querySelector("[data-node]"));
  }
  for (const { children } of branches) children.sort((a, b) => a.y - b.y);
  const root = branches.find(({ parent }) => !parent);

  function changeItem([number, from, to, , remark]) {
    const { label, stateLabels = {} } = characters[number] ?? {};
    const state = (cell) => {
      const names = cell.split("/").map((symbol) => stateLabels[symbol]);
      return names.every(Boolean) ? names.join(" or ") + " (" + cell + ")" : cell;
    };
    const title = label ? number + ". " + label : "Character " + number;
    const link = make(menu ? "a" : "div", { href: "#tree" }, title);
    link.dataset.character = number;
    return make("li", {}, link, make("span", {}, state(from) + " → " + state(to) + " ", remark && make("small", {}, remark)));
  }

  function changeLists({ changes, label, parent }) {
    if (!hasChanges) return menu ? [make("p", { className: "hint" }, "mx-anc --common adds the synapomorphies.")] : [];
    const [common, partial] = [1, 0].map((inAll) => changes.filter((change) => change[3] === inAll));
    const list = (title, some) => (some.length ? [make("h4", {}, title + " (" + some.length + ")"), make("ul", {}, ...some.map(changeItem))] : []);
    const none = parent && !common.length ? [make("p", { className: "hint" }, "No unambiguous change is in all the trees.")] : [];
    return [...none, ...list(label ? "Autapomorphies" : "Synapomorphies", common), ...list("In only some trees", partial)];
  }

  function factList() {
    const facts = Object.entries(chosen.values);
    if (!chosen.label) facts.unshift(["Taxa", chosen.size]);
    const painted = characters[menu?.value];
    if (painted) facts.push(["Character " + menu.value, entryOf(painted, branches.indexOf(chosen))[0]]);
    return make("dl", {}, ...facts.map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, String(value)))));
  }

  function describe() {
    if (!chosen) return panel.replaceChildren(hint);
    panel.replaceChildren(
      make("button", { type: "button", className: "close", ariaLabel: "Clear the choice", onclick: () => { choose(); frame.focus({ preventScroll: true }); } }, "×"),
      make("h3", {}, make("i", {}, chosen.name)),
      factList(),
      ...changeLists(chosen));
  }

  function reveal(branch) {
    const element = branch.disc ?? branch.label;
    const { top, bottom } = element.getBoundingClientRect();
    const isInView = top > 70 && bottom < innerHeight * (innerWidth > 760 ? 0.95 : 0.55);
    element.scrollIntoView({ block: isInView ? "nearest" : "center", inline: "nearest" });
  }

  function choose(branch) {
    for (const element of svg.querySelectorAll(".chosen, .within")) element.classList.remove("chosen", "within");
    chosen = branch;
    for (const element of [branch?.disc, branch?.target]) element?.classList.add("chosen");
    for (const waiting = branch ? [branch] : []; waiting.length; ) {
      const { label, children } = waiting.pop();
      label?.classList.add("within");
      waiting.push(...children);
    }
    describe();
    panel.scrollTop = 0;
  }

  function entryOf({ key, nodes }, place) {
    return key[nodes.charCodeAt(place) - firstCode];
  }

  function paint() {
    const character = characters[menu.value];
    branches.forEach((branch, place) => {
      const [symbol = "", colour = ""] = character ? entryOf(character, place) : [];
      for (const { style } of branch.lines)
        Object.assign(style, { stroke: colour, strokeWidth: colour && 1.6, strokeDasharray: symbol === "-" ? "0.1 4" : "" });
      if (!branch.label) return;
      branch.state ??= branch.label.appendChild(inSvg("tspan"));
      branch.state.setAttribute("style", "font-style:normal;font-weight:bold;fill:#333");
      branch.state.textContent = symbol && "  " + symbol;
    });
    const swatch = (symbol, colour) => make("span", { style: "border-color:" + colour + (symbol === "-" ? ";border-top-style:dotted" : "") });
    byId("key").replaceChildren(...(character ? [
      make("p", {}, make("b", {}, menu.value + ". " + (character.label ?? "")), character.fitted && make("small", {}, " " + character.fitted)),
      make("ul", {}, ...character.key.map(([symbol, colour, meaning]) => make("li", {}, swatch(symbol, colour), make("b", {}, symbol), " " + meaning))),
      make("p", { className: "hint" }, "Ancestors by parsimony on the tree as drawn, with its polytomies as they stand."),
    ] : []));
    // The rest of the panel stays, so that a link in it keeps the focus.
    panel.querySelector("dl")?.replaceWith(factList());
  }

  function neighbour(branch, step) {
    for (let at = branch; at.parent; at = at.parent) {
      const next = at.parent.children[at.parent.children.indexOf(at) + step];
      if (next) return next;
    }
  }

  const MOVES = {
    ArrowLeft: (branch) => branch.parent,
    ArrowRight: (branch) => branch.children[0],
    ArrowUp: (branch) => neighbour(branch, -1),
    ArrowDown: (branch) => neighbour(branch, 1),
    Home: () => root,
  };
  frame.role = "application";
  frame.ariaLabel = "The tree. The arrow keys move between its branches.";
  frame.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return choose();
    if (!MOVES[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    choose(chosen ? (MOVES[event.key](chosen) ?? chosen) : root);
    reveal(chosen);
  });
  svg.addEventListener("click", ({ target }) => {
    const { node, tip, target: line } = target.closest("[data-node], [data-tip], [data-target]")?.dataset ?? {};
    choose(branchNumbered(node ?? tip ?? line));
  });

  const plain = (text) => text.normalize("NFD").replace(/\\p{M}/gu, "").replaceAll("_", " ").toLowerCase().trim();
  let matches = [];
  finder.addEventListener("input", () => {
    const wanted = plain(finder.value);
    for (const { label } of matches) label.classList.remove("found");
    matches = wanted ? tips.filter(({ name }) => plain(name).includes(wanted)) : [];
    for (const { label } of matches) label.classList.add("found");
    byId("found").textContent = wanted && (matches.length ? matches.length + " found; Enter goes to each" : "Not on this tree");
    // On a phone the field would scroll away with the page.
    if (matches.length && innerWidth > 760) reveal(matches[0]);
  });
  finder.addEventListener("keydown", ({ key }) => {
    if (key !== "Enter" || !matches.length) return;
    choose(matches[(matches.indexOf(chosen) + 1) % matches.length]);
    reveal(chosen);
  });

  menu?.addEventListener("change", paint);
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-character], a[data-choose]");
    if (!link) return;
    event.preventDefault();
    if (link.dataset.choose) {
      choose(branchNumbered(link.dataset.choose));
      frame.focus({ preventScroll: true });
      return reveal(chosen);
    }
    menu.value = link.dataset.character;
    paint();
    if (panel.contains(link)) return;
    byId("tree").scrollIntoView();
    menu.focus({ preventScroll: true });
  });
}

const treeFigure = document.querySelector(".explorer svg");
if (treeFigure) explore(treeFigure, JSON.parse(document.getElementById("tree-data").textContent));
`;
