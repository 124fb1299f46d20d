"use strict";
// Everything that comes from the instrument is set as text, never as markup.

const $ = (selector) => document.querySelector(selector);
const address = new URLSearchParams(location.search);
const STALE_MS = 2500;
const STRINGS = { guitar: [4, 11, 7, 2, 9, 4], bass: [7, 2, 9, 4] };
const COLOURS = { root: "#4ee28c", note: "#e6e9f0", now: "#ff70aa", next: "#ffb03b", line: "#58627c", dark: "#0b0d11" };

let news = null; // with `at`, the moment by this phone's clock that its beats count from
let heard = 0;
let link = null;
let turning = null;
const drawn = {};

function url(path, fields) {
  return `${path}?${new URLSearchParams(address.has("key") ? { ...fields, key: address.get("key") } : fields)}`;
}

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function notesOf(scale, role) {
  let step = 0;
  return scale.notes.map((name, place) => {
    const changing = scale.changing.includes(name);
    const colour = COLOURS[changing ? role : place ? "note" : "root"];
    const note = { step, pitch: (scale.root + step) % 12, sign: scale.signs[place], changing, colour };
    step += scale.steps[place];
    return note;
  });
}

function marker(x, y, radius, note) {
  const half = 0.55 * radius * note.sign.length; // a name such as E½♭ is too long for a circle
  const ground = note.sign.length > 2
    ? shape("rect", { x: x - half, y: y - radius, width: 2 * half, height: 2 * radius, rx: radius })
    : shape("circle", { cx: x, cy: y, r: radius });
  return shape("g", { fill: note.colour }, ground,
    shape("text", { x, y, fill: COLOURS.dark, "font-size": radius * 1.1 }, note.sign));
}

function staff(scale, role) {
  const image = new Image();
  const fields = { tonic: scale.tonic, steps: scale.steps.join(" "), clef: $("#clef").value };
  image.alt = scale.signs.join(" ");
  image.src = url("staff.svg", role === "next" ? { ...fields, mark: scale.changing.join(" ") } : fields);
  image.onerror = () => delete drawn[role];
  return image;
}

function keyboard(scale, role) {
  const notes = notesOf(scale, role), whites = [0, 2, 4, 5, 7, 9, 11], keys = [], marks = [];
  for (const pitch of [...whites, 1, 3, 6, 8, 10]) {
    const isWhite = whites.includes(pitch);
    const x = isWhite ? 20 + 40 * whites.indexOf(pitch) : 40 * whites.indexOf(pitch + 1);
    const [width, height, fill] = isWhite ? [38, 130, COLOURS.line] : [30, 78, COLOURS.dark];
    keys.push(shape("rect", { x: x - width / 2, width, height, fill, rx: 4 }));
    marks.push(...notes.filter((note) => note.pitch === pitch).map((note) => marker(x, height - 20, 14, note)));
  }
  return shape("svg", { viewBox: "0 0 280 130" }, ...keys, ...marks);
}

function fretboard(scale, role) {
  const notes = notesOf(scale, role), strings = STRINGS[$("#view").value], bottom = 26 * strings.length - 13, parts = [];
  for (let fret = 0; fret <= 12; fret++) {
    const x = 28 * fret + 28;
    parts.push(shape("line", { x1: x, x2: x, y1: 13, y2: bottom, stroke: COLOURS.line, "stroke-width": fret ? 1 : 4 }));
    if ([3, 5, 7, 9, 12].includes(fret)) {
      parts.push(shape("text", { x: x - 14, y: bottom + 22, fill: COLOURS.line, "font-size": 13 }, fret));
    }
  }
  strings.forEach((open, string) => {
    const y = 26 * string + 13;
    parts.push(shape("line", { x1: 28, x2: 364, y1: y, y2: y, stroke: COLOURS.line }));
    for (let fret = 0; fret <= 12; fret++) {
      parts.push(...notes.filter((n) => n.pitch === (open + fret) % 12).map((n) => marker(28 * fret + 13, y, 11.5, n)));
    }
  });
  return shape("svg", { viewBox: `0 0 366 ${bottom + 30}` }, ...parts);
}

// For singers: each note stands as high as it sounds.
function ladder(scale, role) {
  const notes = notesOf(scale, role), labels = scale[$("#view").value], width = 336 / notes.length;
  return shape("svg", { viewBox: "0 0 336 150" }, ...notes.map((note, place) =>
    shape("text", { x: width * (place + 0.5), y: 130 - 10 * note.step, fill: note.colour,
      "font-size": Math.min(34, 0.66 * width) }, $("#view").value === "degrees" ? signed(labels[place]) : labels[place])));
}

function signed(text) {
  return text.replaceAll("b", "♭").replaceAll("#", "♯");
}

function polygon(scale, role) {
  const notes = notesOf(scale, role);
  const place = ({ step }) => [Math.sin, (x) => -Math.cos(x)].map((f) => 80 * f((2 * Math.PI * step) / scale.divisions));
  return shape("svg", { viewBox: "-102 -95 204 190", fill: "none" },
    shape("circle", { r: 80, stroke: COLOURS.line }),
    shape("polygon", { points: notes.map(place).join(" "), stroke: COLOURS.note, "stroke-width": 2 }),
    ...notes.map((note) => marker(...place(note), 12, note)));
}

function fitted(element, letters, most) {
  element.style.setProperty("--fit", `${Math.min(most, 150 / Math.max(1, letters))}cqw`);
}

function drawScale(role, scale) {
  const state = JSON.stringify([scale, $("#view").value, $("#clef").value]);
  if (drawn[role] === state) return;
  drawn[role] = state;
  const [title, figure, row] = [":is(h1, h2)", "figure", ".notes"].map((part) => $(`#${role} ${part}`));
  $(`#${role}`).classList.toggle("steady", !scale);
  title.textContent = scale ? (role === "next" ? "Next: " : "") + scale.title : "";
  fitted(title, scale ? Math.min(30, title.textContent.length + 7) : 24, 10);
  const isTwelve = scale?.divisions === 12;
  const picture = isTwelve ? { staff, keyboard, degrees: ladder, solfege: ladder }[$("#view").value] ?? fretboard : polygon;
  figure.replaceChildren(...(scale ? [picture(scale, role)] : []));
  row.replaceChildren(...(scale ? notesOf(scale, role) : []).map((note, place) => {
    const span = document.createElement("span");
    span.textContent = scale.captions[place];
    span.classList.toggle("changing", note.changing);
    return span;
  }));
  fitted(row, 1.15 * (row.textContent.length + row.children.length), 11);
  // Fetched now, so that it is there when the page turns.
  if (role === "next" && isTwelve && picture === staff) staff(scale, "now");
}

function changes() {
  const named = (scale) => scale.captions.filter((_, place) => scale.changing.includes(scale.notes[place])).join(" ");
  const words = [["In", named(news.next)], ["Out", named(news.now)]].filter(([, notes]) => notes);
  return words.map(([word, notes]) => `${word}: ${notes}`).join("  ·  ") || "The same notes";
}

function due(passed) {
  if (news.beats_to_due === null) return "No change is due";
  const beats = Math.max(1, Math.ceil(news.beats_to_due - passed - 0.02));
  const [count, unit] = beats > 2 * news.beats_per_bar ? [Math.ceil(beats / news.beats_per_bar), "bar"] : [beats, "beat"];
  return `Next change in ${count} ${unit}${count > 1 ? "s" : ""}`;
}

function drawChords(passed) {
  if (news.playing && news.beats_to_chord !== null && passed >= news.beats_to_chord) {
    news = { ...news, chord: news.next_chord, next_chord: null, beats_to_chord: null };
  }
  $("#chords b").textContent = signed(news.chord ?? "");
  $("#chords span").textContent = news.next_chord ? `then ${signed(news.next_chord)}` : "";
}

function drawBeats(beat) {
  const accents = news.groups.flatMap((length) => Array.from({ length }, (_, place) => news.beat_unit === 8 && !place));
  $("#metre").textContent = `${news.beats_per_bar}/${news.beat_unit}`;
  $("#beats").replaceChildren(...accents.map((isAccent, place) => {
    const dot = document.createElement("i");
    dot.classList.toggle("lit", place === Math.floor(beat) % news.beats_per_bar);
    dot.classList.toggle("accent", isAccent);
    return dot;
  }));
}

// Over plain HTTP there is no wake lock, but a phone stays awake for a video with sound. This one is dark and silent.
function keepAwake() {
  if (navigator.wakeLock) return navigator.wakeLock.request("screen").catch(() => {});
  const video = $("#awake");
  if (!video.srcObject) {
    const canvas = Object.assign(document.createElement("canvas"), { width: 160, height: 160 });
    const brush = Object.assign(canvas.getContext("2d"), { fillStyle: COLOURS.dark });
    const paint = () => brush.fillRect(0, 0, 160, 160);
    const silence = new AudioContext().createMediaStreamDestination().stream;
    video.srcObject = new MediaStream([...canvas.captureStream().getTracks(), ...silence.getTracks()]);
    paint();
    setInterval(paint, 1000);
  }
  video.play().catch(() => {});
}

function draw() {
  if (!news) return;
  const beatMs = 60000 / news.tempo;
  const passed = news.playing && !$("#trouble").textContent ? (performance.now() - news.at) / beatMs : 0;
  clearTimeout(turning);
  if (news.next && news.playing && passed >= news.beats_to_next) {
    news = { ...news, now: { ...news.next, changing: [] }, next: null };
  } else if (news.next && news.playing) {
    turning = setTimeout(draw, (news.beats_to_next - passed) * beatMs);
  }
  const beat = Math.max(0, news.beat + passed);
  drawScale("now", news.now);
  drawScale("next", news.next);
  if (!news.next) $("#next h2").textContent = due(passed);
  drawChords(passed);
  $("#countdown").textContent = news.next ? Math.ceil(news.beats_to_next - passed - 0.02) || 1 : "";
  $("#changes").textContent = news.next ? changes() : "";
  $("#preset").textContent = news.preset;
  $("#note").textContent = news.note;
  $("#bar").textContent = `Bar ${news.bar + Math.floor(beat / news.beats_per_bar)}${news.playing ? "" : ", stopped"}`;
  drawBeats(beat);
}

function receive(message) {
  heard = performance.now();
  const at = heard;
  // News is sent a little before it is heard, and waits here until then.
  setTimeout(() => {
    if (news && news.at > at) return;
    news = { ...message, at };
    $("#trouble").textContent = "";
    draw();
  }, 1000 * message.seconds_ahead);
}

async function listen() {
  link = new AbortController();
  heard = performance.now();
  let trouble = "Out of date: reconnecting…";
  try {
    const response = await fetch(url("events", { part: $("#part").value }), { signal: link.signal });
    if (!response.ok) throw (trouble = await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", chunk; !(chunk = await reader.read()).done; ) {
      const events = (rest + chunk.value).split("\n\n");
      rest = events.pop();
      for (const event of events) receive(JSON.parse(event.slice("data: ".length)));
    }
  } catch (cause) {
    if (link.signal.reason === "another part") return listen();
  }
  $("#trouble").textContent = trouble;
  setTimeout(listen, 500);
}

for (const select of document.querySelectorAll("select")) {
  const choose = (value) => { if ([...select.options].some((option) => option.value === value)) select.value = value; };
  choose(address.get(select.id));
  try { choose(localStorage.getItem(select.id) ?? select.value); } catch { /* storage is switched off */ }
  select.onchange = () => {
    try { localStorage.setItem(select.id, select.value); } catch { /* it holds until the page is closed */ }
    if (select.id === "part") link.abort("another part");
    draw();
  };
}
addEventListener("click", keepAwake);
setInterval(() => {
  if (performance.now() - heard > STALE_MS) link.abort();
  draw();
}, 50);
listen();
