"use strict";
// The form of the piece, which turns its own pages.

const OPEN_BARS = 16;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// A piece with no chart is bars without end, of which a page is shown at a time.
function openBars(present) {
  const first = Math.floor((present - 1) / OPEN_BARS) * OPEN_BARS + 1;
  return upTo(OPEN_BARS).map((place) => ({ number: first + place, changes: [], endings: [], signs: [] }));
}

// Each section starts a line, and so does the bar after a pickup.
function linesOf(bars, across) {
  const lines = [];
  for (const bar of bars) {
    if (!lines.length || lines.at(-1).length === across || bar.section || bar.number === 1) lines.push([]);
    lines.at(-1).push(bar);
  }
  return lines;
}

function barElement(bar, before, hasChords, width, height) {
  const metre = bar.metre && `${bar.metre}` !== `${before?.metre}` ? [bar.metre.join("/")] : [];
  const words = [...(bar.endings.length ? [`${bar.endings.join(", ")}.`] : []), ...metre, ...bar.signs];
  if (bar.repeat_end) words.push(`×${bar.repeat_end}`);
  const marks = element("div", "marks", bar.section ? element("b", "", bar.section) : element("i", "", hasChords ? bar.number : ""),
    ...words.map((word) => element("strong", "", word)));
  const written = hasChords ? bar.changes : [], texts = written.map((change) => change.text);
  const changes = element("div", "changes", ...written.map((change, place) => {
    const span = element("span", "name", change.text);
    span.style.flexGrow = 8 * ((written[place + 1]?.start ?? 1) - change.start);
    return span;
  }));
  if (!written.length) changes.append(hasChords ? element("span", "open", "/") : element("span", "number", bar.number));
  const size = sizeFor([texts.join("  ") || (hasChords ? "Cmaj7" : "88")], width - 12, Math.min(0.5 * height, 0.3 * width + 4));
  changes.style.setProperty("--fit", `${size}px`);
  const made = element("div", "bar", marks, changes);
  made.dataset.number = bar.number;
  made.classList.toggle("repeat-start", Boolean(bar.repeat_start));
  made.classList.toggle("repeat-end", Boolean(bar.repeat_end));
  made.classList.toggle("ending", bar.endings.length > 0);
  return made;
}

// Whole lines fill the panel. A drummer gets numbers for chords, and so has room for twice as many.
function layOutChart(panel, bars, hasChords) {
  const across = hasChords ? 4 : 8, lines = linesOf(bars, across), width = (panel.clientWidth - 4) / across;
  const shown = Math.max(2, Math.floor(panel.clientHeight / Math.max(hasChords ? 54 : 42, (hasChords ? 0.42 : 0.6) * width)));
  const height = panel.clientHeight / Math.min(lines.length, shown), before = new Map(bars.map((bar, place) => [bar, bars[place - 1]]));
  panel.style.setProperty("--across", across);
  panel.style.setProperty("--line-height", `${height}px`);
  panel.replaceChildren(...lines.map((line) =>
    element("div", "line", ...line.map((bar) => barElement(bar, before.get(bar), hasChords, width, height)))));
}

// The page turns as the band comes to its last line, so the line that follows is always in view.
// A bar with no chord of its own shows the band's while it is played.
function followChart(panel, form, chord) {
  const loop = form.loop && !form.loop.is_of_take ? form.loop : null;
  for (const bar of panel.querySelectorAll(".bar")) {
    const number = Number(bar.dataset.number);
    bar.classList.toggle("lit", number === form.bar);
    bar.querySelector(".open")?.replaceChildren((number === form.bar && chord) || "/");
    bar.classList.toggle("following", number === form.next_bar && number !== form.bar + 1);
    bar.classList.toggle("looped", Boolean(loop) && loop.first <= number && number <= loop.last);
  }
  const line = panel.querySelector(".lit")?.parentElement;
  if (!line) return;
  const after = line.nextElementSibling ?? line, goal = panel.querySelector(".following")?.parentElement ?? line;
  const top = Math.min(line.offsetTop, goal.offsetTop), bottom = (each) => each.offsetTop + each.offsetHeight;
  const wanted = bottom(line) - top <= panel.clientHeight + 1 ? top : line.offsetTop;
  if (wanted < panel.scrollTop - 1 || bottom(after) > panel.scrollTop + panel.clientHeight + 1) panel.scrollTop = wanted;
}
