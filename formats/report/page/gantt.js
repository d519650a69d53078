// The Gantt chart and the resource loads: tables, so that they fold, and break between rows in print.
"use strict";

const MOST_ROWS_AT_FIRST = 200;
const INDENT = 14;
const DEEPEST = 8;
const SVG = "http://www.w3.org/2000/svg";
const share = (minutes) => (100 * minutes) / data.longest;

const ganttRows = data.rows.map((row) => {
  const isSummary = !row.modes.length;
  const name = isSummary ? element("td", "name", named("button", row)) : named("td", row, "name");
  name.style.paddingLeft = `${6 + INDENT * Math.min(row.depth, DEEPEST)}px`;
  const [mode, ...cells] = ["mode", "days", "date", "date", "days float"].map((kind) => element("td", kind));
  const [ghost, bar, done] = [element("i", "ghost"), element("i"), element("i", "done")];
  const bars = element("td", "bars", ghost, bar, ...(row.progress === "started" ? [done] : []));
  const line = element("tr", isSummary ? "group" : row.progress && `is-${row.progress}`, name, mode, ...cells, bars);
  return { ...row, isSummary, line, mode, cells, ghost, bar, done, button: name.firstElementChild, folded: false, passes: true };
});

// Folds the summaries that `choose` returns true for, and opens the others. A filter shows its rows however they are folded.
function fold(choose) {
  const isFiltered = byId("filter").value !== "all";
  let hiddenBelow = Infinity;
  for (const row of ganttRows) {
    row.folded = row.isSummary && choose(row);
    row.button?.setAttribute("aria-expanded", isFiltered || !row.folded);
    row.line.hidden = isFiltered ? !row.passes : row.depth > hiddenBelow;
    if (!row.line.hidden) hiddenBelow = row.folded ? row.depth : Infinity;
  }
}

const FILTERS = {
  all: () => true,
  changed: (number, point, against) => changeOf(number, point, against),
  moved: (number, point, against) => changeOf(number, point, against) || hasMoved(number, point, against),
  critical: (number, point) => data.kinds[point.kinds[number]] === "holding" || data.texts[point.cells[3][number]] === "0",
};

// A summary stays if any work under it does.
function drawFilter(point, against) {
  const above = [];
  ganttRows.forEach((row, number) => {
    above.length = row.depth;
    row.passes = !row.isSummary && Boolean(FILTERS[byId("filter").value](number, point, against));
    if (row.isSummary) above.push(row);
    else if (row.passes) for (const summary of above) summary.passes = true;
  });
  byId("no-rows").hidden = ganttRows.some((row) => row.passes);
  fold((row) => row.folded);
}

// A summary of the whole project stays open: folded, it would show nothing.
const hasOneRoot = ganttRows.filter((row) => !row.depth).length === 1;
const foldAll = () => fold((row) => row.depth >= Number(hasOneRoot));

function foldToFit() {
  const shown = (depth) => ganttRows.filter((row) => row.depth <= depth).length;
  let depth = ganttRows.reduce((deepest, row) => Math.max(deepest, row.depth), 0);
  while (depth > Number(hasOneRoot) && shown(depth) > MOST_ROWS_AT_FIRST) depth--;
  fold((row) => row.depth >= depth);
}

function place(bar, point, row) {
  bar.style.left = `${share(point.starts[row])}%`;
  bar.style.width = `${share(point.finishes[row] - point.starts[row])}%`;
}

// A bar is pale where its work stops: on the days off of its own calendar, and before the remainder of started work.
function paleParts(point, row, mode) {
  const [start, finish] = [point.starts[row], point.finishes[row]];
  const stops = [...data.daysOff[mode.calendar], point.pauses[row] ?? []].filter(([from, to]) => from < to && from < finish && to > start);
  const at = (place) => `${(100 * (place - start)) / (finish - start)}%`;
  let reached = start;
  const shades = stops.sort(([one], [other]) => one - other).map(([from, to]) => {
    const solid = `#000 ${at(reached)} ${at(Math.max(reached, from))}`;
    reached = Math.max(reached, to);
    return `${solid}, #0000004d 0 ${at(reached)}`;
  });
  return shades.length && start < finish ? `linear-gradient(to right, ${shades}, #000 0)` : "";
}

function drawGantt(point, against) {
  const milestones = new Set(point.milestones);
  ganttRows.forEach((row, number) => {
    const mode = row.modes[point.modes[number]];
    row.mode.textContent = row.mode.title = row.modes.length > 1 ? mode.name : "";
    row.mode.classList.toggle("changed", point.modes[number] !== against.modes[number]);
    row.cells.forEach((cell, column) => (cell.textContent = data.texts[point.cells[column][number]]));
    row.bar.className = `bar ${data.kinds[point.kinds[number]]}${milestones.has(number) ? " milestone" : ""}`;
    row.bar.style.maskImage = mode ? paleParts(point, number, mode) : "";
    row.ghost.hidden = point.starts[number] === against.starts[number] && point.finishes[number] === against.finishes[number];
    row.line.classList.toggle("missed", number in point.missed);
    const notes = [row.progress, data.texts[point.missed[number]]].filter(Boolean);
    row.line.title = [row.id === row.name ? row.name : `${row.id}: ${row.name}`, ...notes].join(", ");
    if (row.progress === "started") {
      const status = data.lines.find((line) => line.kind === "status")?.place ?? 0;
      const until = point.pauses[number]?.[0] ?? Math.min(status, point.finishes[number]);
      row.done.style.left = `${share(point.starts[number])}%`;
      row.done.style.width = `${share(Math.max(0, until - point.starts[number]))}%`;
    }
    place(row.bar, point, number);
    place(row.ghost, against, number);
  });
}

function shape(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function loadRow(resource, stretches) {
  const limits = resource.limits.filter(([minute]) => minute < data.longest);
  const peak = stretches.reduce((most, stretch) => Math.max(most, stretch[2]), 0);
  const top = limits.reduce((most, [, limit]) => Math.max(most, limit ?? 0), peak) || 1;
  const level = (amount) => 100 - (100 * amount) / top;
  const blocks = data.loadKinds.map(() => "");
  for (const [start, finish, load, kind] of stretches) {
    blocks[kind] += `M${share(start)} 100V${level(load)}h${Math.max(0.15, share(finish - start))}V100z`;
  }
  const ceiling = limits.map(([minute, limit], step) =>
    limit === null ? "" : `M${share(minute)} ${level(limit)}H${share(limits[step + 1]?.[0] ?? data.longest)}`,
  );
  const chart = shape("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
  chart.append(...blocks.map((d, kind) => shape("path", { d, class: data.loadKinds[kind] })));
  chart.append(shape("path", { d: ceiling.join(""), class: "ceiling" }));
  const name = element("td", "", resource.name);
  name.title = resource.name;
  const figures = [decimal(peak), resource.limit].map((text) => element("td", "date", text));
  return element("tr", "", name, ...figures, element("td", "bars", chart));
}

function drawLoads(point) {
  const rows = data.resources.map((resource, number) => loadRow(resource, point.loads[number]));
  byId("loads")?.tBodies[0].replaceChildren(...rows);
  byId("consumed").textContent = data.texts[point.consumed];
}

// The columns of names take the room that they need, up to what the style sheet allows.
function measureColumns() {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  const widest = (widths, least) => `${Math.ceil(widths.reduce((most, width) => Math.max(most, width), least)) + 14}px`;
  const names = ganttRows.map((row) => pen.measureText(row.id === row.name ? row.name : `${row.id}  ${row.name}`).width + INDENT * (Math.min(row.depth, DEEPEST) + row.isSummary));
  const modes = new Set(ganttRows.flatMap((row) => (row.modes.length > 1 ? row.modes.map((mode) => mode.name) : [])));
  document.body.style.setProperty("--name-wanted", widest(names, 110));
  document.body.style.setProperty("--mode-wanted", widest([...modes].map((name) => pen.measureText(name).width), 36));
}

function setUpGantt() {
  measureColumns();
  const grid = shape("svg", { viewBox: "0 0 100 1", preserveAspectRatio: "none" });
  const d = data.ticks.map(([minute]) => `M${share(minute)} 0v1`).join("");
  const daysOff = data.daysOff[0].map(([from, to]) => `M${share(from)} 0H${share(to)}v1H${share(from)}z`).join("");
  grid.append(shape("path", { d: daysOff, fill: colour("off") }));
  grid.append(shape("path", { d, stroke: "#e6eaf0", "stroke-width": 0.14 }));
  for (const { kind, place } of data.lines.filter((line) => line.place !== null)) {
    grid.append(shape("path", { d: `M${share(place)} 0v1`, stroke: colour(kind), "stroke-width": 0.25 }));
  }
  const image = encodeURIComponent(new XMLSerializer().serializeToString(grid));
  document.body.style.setProperty("--grid", `url("data:image/svg+xml,${image}")`);
  for (const row of ganttRows) {
    byId("gantt").tBodies[0].append(row.line);
    row.button?.addEventListener("click", () => fold((other) => other.folded !== (other === row)));
  }
  byId("fold")?.addEventListener("click", foldAll);
  byId("unfold")?.addEventListener("click", () => fold(() => false));
  byId("loads")?.classList.toggle("many", data.resources.length > 12);
  foldToFit();
}
