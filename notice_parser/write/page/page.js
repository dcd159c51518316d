"use strict";
// Text from a notice only ever becomes a text node.
const rows = [...document.querySelectorAll("tr.notice")];
const search = document.getElementById("search");
const filters = [...document.querySelectorAll(".count")];
const words = new Map(rows.map((row) => [
  row, [...row.cells].map((cell) => cell.textContent).concat(row.dataset.more).join(" ").toLowerCase(),
]));
const details = new Map();
const SEVERITIES = ["error", "warning", "info"];

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter((child) => child !== null && child !== undefined));
  return node;
}

function table(headings, body) {
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  return element("table", "", element("thead", "", row("th", headings)),
    element("tbody", "", ...body.map((cells) => row("td", cells))));
}

// The source, with each line cut wherever a mark starts or ends. `places` gives each target's marks.
function sourceOf(notice) {
  const byLine = notice.lines.map(() => []);
  const places = {};
  for (const [target, marks] of Object.entries(notice.marks)) {
    places[target] = marks.map(([line, start, end]) => {
      const pieces = [];
      byLine[line].push({ start, end, pieces, severity: notice.findings[target]?.[0] });
      return pieces;
    });
  }
  const source = element("div", "source");
  source.tabIndex = 0;
  source.setAttribute("role", "region");
  source.setAttribute("aria-label", "Source text");
  notice.lines.forEach(([page, number, text], index) => {
    if (page !== null && page !== notice.lines[index - 1]?.[0]) source.append(element("div", "page", `page ${page}`));
    const line = element("div", "line");
    line.dataset.line = number;
    const characters = Array.from(text); // places count code points
    const cuts = [...new Set([0, characters.length, ...byLine[index].flatMap((m) => [m.start, m.end])])];
    cuts.sort((a, b) => a - b).reduce((start, end) => {
      const piece = characters.slice(start, end).join("");
      const over = byLine[index].filter((mark) => mark.start <= start && end <= mark.end);
      if (over.length) {
        const mark = element("mark", SEVERITIES.find((s) => over.some((m) => m.severity === s)), piece);
        mark.tabIndex = -1;
        over.forEach((m) => m.pieces.push(mark));
        line.append(mark);
      } else {
        line.append(notice.whole ? piece : " … ");
      }
      return end;
    });
    source.append(line);
  });
  return { source, places };
}

function detailOf(row) {
  const notice = JSON.parse(document.getElementById(`n${row.dataset.index}`).textContent);
  const { source, places } = sourceOf(notice);

  // Choosing the same thing again goes to its next place.
  function link(target, className, ...children) {
    if (!places[target]?.length) return element("span", className === "go" ? "" : className, ...children);
    const button = element("button", className, ...children);
    button.type = "button";
    button.title = places[target].length > 1 ? `Show each of its ${places[target].length} places in turn` : "Show in the source";
    let turn = 0;
    button.addEventListener("click", () => {
      source.querySelectorAll(".chosen").forEach((mark) => mark.classList.remove("chosen", "current"));
      places[target].flat().forEach((mark) => mark.classList.add("chosen"));
      const pieces = places[target][turn++ % places[target].length];
      pieces.forEach((mark) => mark.classList.add("current"));
      source.scrollTop = pieces[0].offsetTop - source.clientHeight / 3;
      pieces[0].scrollIntoView({ block: "nearest" });
    });
    return button;
  }

  const facts = (list, className) => element("dl", className, ...list.flatMap(([label, value, target]) =>
    [element("dt", "", label), element("dd", "", link(target, "go", value))]));
  const main = element("div", "", notice.sentence && element("p", "sentence", notice.sentence));
  if (notice.findings.length) {
    main.append(element("h2", "", "Findings"), ...notice.findings.map(([severity, code, message], index) =>
      link(index, `finding ${severity}`, element("span", `badge ${severity}`, severity), element("code", "", code),
        element("span", "", message))));
  }
  if (notice.facts.length) main.append(element("h2", "", "What was read"), facts(notice.facts));
  if (notice.example) {
    const { steps, ...figures } = notice.example;
    main.append(element("h2", "", "Worked example"), facts(Object.entries(figures).filter(([, value]) => value).map(
      ([name, value]) => [name[0].toUpperCase() + name.slice(1).replace("_", " "), value, `/worked_example/${name}`]), "figures"));
    if (steps.length) {
      main.append(table(["Step", "Expression", "Printed", "Computed", ""], steps.map((step, index) => [
        step.name, link(`/worked_example/steps/${index}`, "go", step.expression), step.printed, step.computed ?? "none",
        element("span", `badge ${step.holds ? "ok" : "error"}`, step.holds ? "holds" : "fails"),
      ])));
    }
  }
  if (notice.contracts.length) {
    const list = element("details", "", element("summary", "", "Show or hide the list"),
      table(["Code", "Expiry", "Kind", "Settlement", "Type"], notice.contracts.map(([code, ...rest], index) =>
        [link(`/event/contracts/${index}`, "go", code), ...rest])));
    list.open = true;
    main.append(element("h2", "", `Contracts (${notice.contracts.length})`), list);
  }
  const legend = element("span", "legend", element("mark", "", "value"), element("mark", "warning", "warning"),
    element("mark", "error", "error"));
  const title = notice.whole ? `Source, read as ${notice.reader}` : "Evidence, from the stored record";
  const side = notice.lines.length ? element("div", "side", element("h2", "", title, legend), source) : null;
  const cell = element("td", "", element("div", "panes", main, side));
  cell.colSpan = row.cells.length;
  const detail = element("tr", "detail", cell);
  detail.firstFault = main.querySelector("button.finding:not(.info)") && source.querySelector("mark.error, mark.warning");
  return detail;
}

const opener = (row) => row.querySelector(".open");
const isOpen = (row) => opener(row).getAttribute("aria-expanded") === "true";

function setOpen(row, open) {
  opener(row).setAttribute("aria-expanded", open);
  if (open && !details.has(row)) {
    const detail = detailOf(row);
    details.set(row, detail);
    row.after(detail);
    const fault = detail.firstFault;
    if (fault) requestAnimationFrame(() => { fault.closest(".source").scrollTop = fault.offsetTop - 160; });
  }
  if (details.has(row)) details.get(row).hidden = !open;
}

function filter() {
  const wanted = search.value.toLowerCase().split(/\s+/);
  const statuses = filters.filter((b) => b.getAttribute("aria-pressed") === "true").map((b) => b.dataset.status);
  for (const row of rows) {
    row.hidden = (statuses.length > 0 && !statuses.includes(row.dataset.status))
      || !wanted.every((word) => words.get(row).includes(word));
    if (details.has(row)) details.get(row).hidden = row.hidden || !isOpen(row);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent = `${shown} of ${rows.length} shown`;
}

search.addEventListener("input", filter);
filters.forEach((button) => button.addEventListener("click", () => {
  button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") !== "true");
  filter();
}));
document.getElementById("open-flagged").addEventListener("click", () => {
  rows.filter((row) => !row.hidden && !["ok", "skipped"].includes(row.dataset.status)).forEach((row) => setOpen(row, true));
});
document.getElementById("list").addEventListener("click", (event) => {
  const row = event.target.closest("tr.notice");
  if (row && (event.target.closest(".open") || getSelection().isCollapsed)) setOpen(row, !isOpen(row));
});
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const own = event.target.closest("tr.notice");
  const row = own ?? event.target.closest("tr.detail")?.previousElementSibling;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "/" && event.target !== search) {
    search.focus();
  } else if (event.key === "Escape" && row) {
    setOpen(row, false);
    opener(row).focus();
  } else if (step && (own || event.target === search)) {
    const visible = rows.filter((other) => !other.hidden);
    const next = visible[visible.indexOf(own) + step];
    if (next) opener(next).focus(); else if (step < 0) search.focus();
  } else {
    return;
  }
  event.preventDefault();
});
filter();
