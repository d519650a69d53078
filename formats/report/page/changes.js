// What differs between the shown point and the one that it is compared with.
"use strict";

const MOST_OFFERS = 12;

function verdict(point, against, count) {
  if (point === against) return ["This is the point to compare with. Choose another to see what must change on site."];
  const saved = against.duration - point.duration;
  const extra = point[data.objective] - against[data.objective];
  const kind = data.objective === "direct" ? " direct cost" : "";
  const cost = extra ? `${priced(money(Math.abs(extra)))} ${extra > 0 ? "more" : "less"}${kind}` : `the same${kind || " cost"}`;
  const isTrade = Math.abs(saved) > data.minutesPerDay && extra * saved > 0;
  const perDay = isTrade ? `, or ${rate((extra * data.minutesPerDay) / saved)} a day` : "";
  const changed = count ? counted(count, "activity changes", "activities change") : "No activity changes";
  return [element("b", "", `${saved ? soonerOrLater(-saved) : "The same finish"} for ${cost}`), `${perDay}. ${changed} mode.`];
}

// What a row does otherwise, if anything: another mode or, for a span, another length.
function changeOf(number, point, against) {
  const [was, mode] = [against, point].map((own) => data.rows[number].modes[own.modes[number]]);
  if (was !== mode) return { from: was.name, to: mode.name, length: mode.length - was.length, cost: mode.cost - was.cost };
  if (!point.spans[number]) return null;
  const [length, cost] = point.spans[number].map((value, place) => value - against.spans[number][place]);
  return cost ? { from: "span", to: length < 0 ? "shorter" : "longer", length, cost } : null;
}

const hasMoved = (number, point, against) => !point.spans[number] && point.begins[number] !== against.begins[number];

function decideBy(point, number) {
  const isPast = data.firstDecision && point.begins[number] < data.firstDecision.begins;
  return isPast ? data.firstDecision.label : beginning(point, number);
}

function drawChanges(point, against) {
  const first = (number) => (against.begins[number] < point.begins[number] ? against : point);
  const numbers = [...data.rows.keys()];
  const changed = numbers.filter((number) => changeOf(number, point, against));
  changed.sort((one, other) => first(one).begins[one] - first(other).begins[other]);
  const rows = document.createDocumentFragment();
  for (const number of changed) {
    const { from, to, length, cost } = changeOf(number, point, against);
    const modes = element("td", "", element("span", "was", from, " → "), to);
    const figures = [decideBy(first(number), number), signed(length, decimal), signed(cost, money)].map(numberCell);
    rows.append(element("tr", "", named("td", data.rows[number]), modes, ...figures));
  }
  byId("changes").tBodies[0].replaceChildren(rows);
  byId("changes").hidden = !changed.length;
  byId("changes-sum").textContent = signed(point.direct - against.direct, money);
  byId("verdict").replaceChildren(...verdict(point, against, changed.filter((number) => !point.spans[number]).length));
  drawMoves(numbers.filter((number) => hasMoved(number, point, against) && !changeOf(number, point, against)), point, against);
}

function drawMoves(moved, point, against) {
  const rows = document.createDocumentFragment();
  for (const number of moved.sort((one, other) => point.begins[one] - point.begins[other])) {
    const days = [against, point].map((own) => numberCell(beginning(own, number)));
    rows.append(element("tr", "", named("td", data.rows[number]), ...days));
  }
  byId("moves").tBodies[0].replaceChildren(rows);
  byId("moved").hidden = !moved.length;
  byId("moved").firstElementChild.textContent = counted(moved.length, "other start moves", "other starts move");
}

// While there is nothing to compare, the panel lists what some other points would cost.
function drawOffers(point, against, choose) {
  byId("offers").hidden = data.points.length < 2 || !byId("changes").hidden;
  if (byId("offers").hidden) return;
  const step = Math.ceil(data.points.length / MOST_OFFERS);
  const offers = data.points.filter((other, place) => other !== point && (other.mark || place % step === 0));
  const rows = offers.reverse().map((other) => {
    const changed = other.modes.filter((mode, row) => mode !== against.modes[row]).length;
    const extra = signed(other[data.objective] - against[data.objective], money);
    const cells = [other.length, soonerOrLater(other.duration - against.duration), extra, changed].map(numberCell);
    const row = element("tr", "", element("td", "", other.number, element("span", "was", " ", other.mark)), ...cells);
    row.addEventListener("click", () => choose(data.points.indexOf(other)));
    return row;
  });
  byId("offers").tBodies[0].replaceChildren(...rows);
}
