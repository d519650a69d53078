// The page's data, and how figures and names get onto it. Names are only ever set as text, never as markup.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const numberCell = (text) => element("td", "number", text);

const wholeFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const centsFormat = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const withMinus = (text) => text.replace("-", "−");

function money(hundredths) {
  return withMinus((hundredths % 100 ? centsFormat : wholeFormat).format(hundredths / 100));
}

// Hundredths of a large rate are noise.
const rate = (hundredths) => money(hundredths >= 10000 ? Math.round(hundredths / 100) * 100 : Math.round(hundredths));
const priced = (text) => data.currency.join(text);
const decimal = (value) => withMinus(String(Number(value.toFixed(Math.abs(value) < 0.05 ? 3 : 2))));
const signed = (value, format) => (value > 0 ? "+" : "") + format(value);
const inUnits = (minutes) => minutes / data.unit.minutes;
const counted = (count, singular, plural = `${singular}s`) => `${count} ${String(count) === "1" ? singular : plural}`;

function length(minutes) {
  if (minutes >= data.minutesPerDay) return counted(decimal(minutes / data.minutesPerDay), "day");
  return minutes % 60 ? counted(minutes, "minute") : counted(minutes / 60, "hour");
}

const soonerOrLater = (minutes) => `${length(Math.abs(minutes))} ${minutes < 0 ? "sooner" : "later"}`;

// An activity's id and name. The id is drawn by the style sheet, so that it is no part of the name when that is copied.
function named(tag, row, className = "") {
  const made = element(tag, className, row.name);
  if (row.id !== row.name) made.dataset.id = row.id;
  return made;
}

// When work starts or, if it has, when its remainder does.
const beginning = (point, row) => data.texts[point.resumes[row] ?? point.cells[1][row]];
