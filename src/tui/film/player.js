// Plays the frames that page.rs has stored in the page.
"use strict";

const element = (id) => document.getElementById(id);
const film = JSON.parse(element("film").textContent);
const last = film.frames.length - 1;

// A frame is its delay, its note, and pairs of a row's number and its content.
const screens = [];
for (const frame of film.frames) {
  const rows = [...(screens.at(-1) ?? [])];
  for (let at = 2; at < frame.length; at += 2) {
    rows[frame[at]] = frame[at + 1];
  }
  screens.push(rows);
}

let place = 0;
let timer = null;

function drawnRun(index) {
  const [style, columns, text] = film.runs[index];
  const span = document.createElement("span");
  span.style.cssText = `${film.styles[style]};width:${columns}ch`;
  span.textContent = text;
  return span;
}

function drawnRow(index) {
  const row = document.createElement("div");
  row.append(...film.rows[index].map(drawnRun));
  return row;
}

function show(wanted, goesOn = false) {
  place = Math.max(0, Math.min(last, wanted));
  element("screen").replaceChildren(...screens[place].map(drawnRow));
  const note = film.notes[film.frames[place][1]];
  // A screen reader would say the same note again.
  if (element("note").textContent !== note) {
    element("note").textContent = note;
  }
  element("slider").value = place;
  element("place").textContent = `${String(place).padStart(String(last).length, "\u2007")} / ${last}`;
  clearTimeout(timer);
  timer = goesOn && place < last ? setTimeout(show, film.frames[place + 1][0], place + 1, true) : null;
  element("play").textContent = timer === null ? "Play" : "Pause";
}

const back = () => show(place - 1);
const step = () => show(place + 1);
const playOrPause = () => (timer === null ? show(place === last ? 0 : place, true) : show(place));
const keys = new Map([
  ["ArrowLeft", back],
  ["h", back],
  ["ArrowRight", step],
  ["l", step],
  [" ", playOrPause],
  ["p", playOrPause],
  ["Home", () => show(0)],
  ["End", () => show(last)],
]);

element("back").addEventListener("click", back);
element("step").addEventListener("click", step);
element("play").addEventListener("click", playOrPause);
element("slider").addEventListener("input", () => show(element("slider").valueAsNumber));
document.addEventListener("keydown", (event) => {
  if (keys.has(event.key) && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    keys.get(event.key)();
  }
});
// Space would also press the button that was clicked last.
document.addEventListener("keyup", (event) => event.key === " " && event.preventDefault());

document.title = film.title;
element("slider").max = last;
element("screen").style.cssText = `--columns:${film.columns};--rows:${screens[0].length}`;
show(0, true);
