// What differs between the shown point and the one that it is compared with.
"use strict";

const MOST_OFFERS = 12;

function verdict(point, against, count) {
  if (point === against) {
    const which = point.mark === "cheapest" ? "the cheapest point" : "the point to compare with";
    return [`This is ${which}. Choose another to see what must change on site.`];
  }
  const saved = against.duration - point.duration;
  const extra = point[data.objective] - against[data.objective];
  const cost = `${priced(money(Math.abs(extra)))} ${extra > 0 ? "more" : "less"}${data.objective === "direct" ? " direct cost" : ""}`;
  const perDay = Math.abs(saved) > data.minutesPerDay ? `, or ${rate(Math.abs((extra * data.minutesPerDay) / saved))} a day` : "";
  const changed = count ? counted(count, "activity changes", "activities change") : "No activity changes";
  return [element("b", "", `${soonerOrLater(-saved)} for ${cost}`), `${perDay}. ${changed} mode.`];
}

function drawChanges(point, against) {
  const modeChanges = data.rows
    .map((row, number) => [row.name, row.modes[against.modes[number]], row.modes[point.modes[number]]])
    .filter(([, was, mode]) => was !== mode)
    .map(([name, was, mode]) => ({ name, from: was.name, to: mode.name, length: mode.length - was.length, cost: mode.cost - was.cost }));
  const spanChanges = Object.entries(point.spans)
    .map(([number, [length, cost]]) => [data.rows[number].name, length - against.spans[number][0], cost - against.spans[number][1]])
    .filter(([, , cost]) => cost)
    .map(([name, length, cost]) => ({ name, from: "span", to: length < 0 ? "shorter" : "longer", length, cost }));
  const changes = [...modeChanges, ...spanChanges].sort((one, other) => other.cost - one.cost);
  const rows = document.createDocumentFragment();
  for (const { name, from, to, length, cost } of changes) {
    const modes = element("td", "", element("span", "was", from, " → "), to);
    const figures = [signed(length, decimal), signed(cost, money)].map(numberCell);
    rows.append(element("tr", "", element("td", "", name), modes, ...figures));
  }
  byId("changes").tBodies[0].replaceChildren(rows);
  byId("changes").hidden = !changes.length;
  byId("changes-sum").textContent = signed(point.direct - against.direct, money);
  byId("verdict").replaceChildren(...verdict(point, against, modeChanges.length));
}

// While there is nothing to compare, the panel lists what some other points would cost.
function drawOffers(point, against, choose) {
  byId("offers").hidden = point !== against;
  if (point !== against) return;
  const step = Math.ceil(data.points.length / MOST_OFFERS);
  const offers = data.points.filter((other, place) => other !== against && (other.mark || place % step === 0));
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
