"use strict";
// The pictures of a scale and of a rhythm. Each is laid out in the pixels of its box, so it fills any screen.

const SMALLEST_NAME = 16;
const STRINGS = { guitar: [4, 11, 7, 2, 9, 4], bass: [7, 2, 9, 4] };
const FRETS = 12;
const INLAYS = [3, 5, 7, 9, 12];
const WHITE_KEYS = [0, 2, 4, 5, 7, 9, 11];
const ruler = document.createElement("canvas").getContext("2d");

const paint = (name) => `var(--${name})`;
const signed = (text) => text.replaceAll("b", "♭").replaceAll("#", "♯");
const upTo = (length) => Array.from({ length }, (_, place) => place);

// The largest size, up to `most`, at which each of the texts fits the width.
function sizeFor(texts, width, most, least = SMALLEST_NAME) {
  ruler.font = "700 100px system-ui, sans-serif";
  const widest = Math.max(1, ...texts.map((text) => ruler.measureText(text).width));
  return Math.max(least, Math.floor(Math.min(most, (100 * width) / widest)));
}

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function placed(element, { x = 0, y = 0, width, height }) {
  Object.assign(element.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return element;
}

const drawing = (box, ...parts) => placed(shape("svg", {}, ...parts.flat(3)), box);
const label = (text, x, y, size, colour, kind = "name") =>
  shape("text", { x, y, "font-size": size, fill: paint(colour), class: kind }, text);
const block = (x, y, width, height, colour, more = {}) =>
  shape("rect", { x: x + 1.5, y: y + 1.5, width: Math.max(0, width - 3), height: Math.max(0, height - 3), rx: 7, fill: paint(colour), ...more });

// The changing notes of the present scale are those that leave, and of the next those that arrive.
function notesOf(scale, role) {
  let step = 0;
  return scale.notes.map((name, place) => {
    const isChanging = scale.changing.includes(name);
    const colour = isChanging ? { now: "leaves", next: "arrives" }[role] : place ? "ink" : "now";
    const note = { step, pitch: (scale.root + step) % 12, sign: scale.captions[place], isChanging, colour };
    step += scale.steps[place];
    return note;
  });
}

// The names alone, in as many rows as makes them largest.
function tiles(notes, box) {
  const signs = notes.map((note) => note.sign);
  const layouts = upTo(notes.length).map((more) => {
    const across = Math.ceil(notes.length / (more + 1)), width = box.width / across, height = box.height / Math.ceil(notes.length / across);
    return { across, width, height, size: sizeFor(signs, 0.86 * width - 2, 0.72 * height, 1) };
  });
  const { across, width, height, size } = layouts.reduce((best, each) => (each.size > 1.15 * best.size ? each : best));
  const picture = drawing(box, notes.map((note, place) => {
    const x = width * (place % across), y = height * Math.floor(place / across);
    const name = label(note.sign, x + width / 2, y + height / 2, Math.max(SMALLEST_NAME, size), note.isChanging ? "dark" : note.colour);
    return [block(x, y, width, height, note.isChanging ? note.colour : "tile"), name];
  }));
  picture.classList.add("notes");
  return picture;
}

// A picture with the names beneath it, if there is room for both.
function overTiles(picture, tallest, notes, box) {
  if (box.height < 105) return [tiles(notes, box)];
  const height = Math.min(tallest, box.height - Math.max(34, 0.3 * box.height));
  return [picture({ ...box, height }), tiles(notes, { ...box, y: height, height: box.height - height })];
}

function polygon(notes, divisions, box) {
  const radius = box.height / 2 - 9, [cx, cy] = [box.width / 2, box.height / 2];
  const at = (step) => [cx + radius * Math.sin((2 * Math.PI * step) / divisions), cy - radius * Math.cos((2 * Math.PI * step) / divisions)];
  const dot = (step, r, colour) => shape("circle", { cx: at(step)[0], cy: at(step)[1], r, fill: paint(colour) });
  return drawing(box, upTo(divisions).map((step) => dot(step, 2, "line")),
    shape("polygon", { points: notes.map((note) => at(note.step)).join(" "), fill: paint("tile"), stroke: paint("quiet"), "stroke-width": 2 }),
    notes.map((note) => dot(note.step, 6, note.colour)));
}

// The names, with the scale's shape beside them or above them where there is room to spare.
function inOtherTuning(notes, divisions, box) {
  const { width, height } = box, side = Math.min(height, 0.3 * width);
  if (width > 600 && width > 2 * height) {
    return [polygon(notes, divisions, { width: side, height: side, y: (height - side) / 2 }), tiles(notes, { x: side, width: width - side, height })];
  }
  const isRoomy = height > 190 && height > 14 * notes.length;
  return isRoomy ? overTiles((top) => polygon(notes, divisions, top), 0.45 * height, notes, box) : [tiles(notes, box)];
}

// A note that has yet to arrive is drawn hollow.
function marker(note, x, y, width, height, size) {
  const ground = note.isAwaited ? { stroke: paint(note.colour), "stroke-width": 2 } : {};
  return shape("g", { class: note.isAwaited ? "awaited" : "marker" },
    block(x - width / 2, y - height / 2, width, height, note.isAwaited ? "dark" : note.colour, { rx: Math.min(width, height) / 2.4, ...ground }),
    label(note.sign, x, y, size, note.isAwaited ? note.colour : "dark"));
}

function keyboard(notes, box) {
  const octaves = box.width > 4.5 * box.height ? 2 : 1, white = box.width / 7 / octaves, black = 0.74 * white;
  const size = sizeFor(notes.map((note) => note.sign), black - 6, 0.24 * box.height), side = Math.min(1.5 * size + 3, 0.4 * box.height);
  const keys = [...WHITE_KEYS, 1, 3, 6, 8, 10].flatMap((pitch) => upTo(octaves).map((octave) => {
    const isWhite = WHITE_KEYS.includes(pitch), [width, height] = isWhite ? [white, box.height] : [black, 0.58 * box.height];
    const x = white * (7 * octave + (isWhite ? WHITE_KEYS.indexOf(pitch) + 0.5 : WHITE_KEYS.indexOf(pitch + 1)));
    const note = notes.find((each) => each.pitch === pitch), isDown = note && !note.isAwaited;
    const key = block(x - width / 2, 0, width, height, isDown ? note.colour : isWhite ? "line" : "dark", isWhite ? {} : { stroke: paint("dark"), "stroke-width": 3 });
    if (!note) return key;
    return [key, isDown ? label(note.sign, x, height - side / 2 - 3, size, "dark") : marker(note, x, height - side / 2 - 3, width - 2, side, size)];
  }));
  return drawing(box, keys);
}

// The neck lies along the screen or, if that gives larger names, stands up as in a chord box.
function fretboard(notes, strings, box) {
  const edge = Math.max(18, Math.min(box.width, box.height) / 18), room = (along, across) => Math.min(along / (FRETS + 1), (across - edge) / strings.length);
  const isUpright = room(box.height, box.width) > room(box.width, box.height);
  const [length, breadth] = isUpright ? [box.height, box.width] : [box.width, box.height];
  const fret = length / (FRETS + 1), gap = (breadth - edge) / strings.length, neck = breadth - edge;
  const at = (along, across) => (isUpright ? [breadth - across, along] : [along, across]);
  const line = (from, to, thickness) => shape("polyline", { points: `${at(...from)} ${at(...to)}`, stroke: paint("line"), "stroke-width": thickness });
  const [wide, high] = isUpright ? [gap, fret] : [fret, gap], width = Math.min(wide, 1.7 * high) + 2, height = Math.min(high, 1.25 * wide) + 2;
  const size = sizeFor(notes.map((note) => note.sign), width - 7, 0.7 * height);
  const inlay = (number, across) => {
    const [cx, cy] = at(fret * (number + 0.5), across);
    return shape("circle", { cx, cy, r: Math.min(fret, gap) / 5, fill: paint("quiet"), class: "inlay" });
  };
  return drawing(box,
    upTo(FRETS + 1).map((number) => line([fret * (number + 1), gap / 2], [fret * (number + 1), neck - gap / 2], number ? 1.5 : 6)),
    strings.map((_, string) => line([fret, gap * (string + 0.5)], [length, gap * (string + 0.5)], 1 + string / 3)),
    INLAYS.map((number) => [
      (number === FRETS ? [-gap, gap] : [0]).map((off) => inlay(number, neck / 2 + off)),
      label(number, ...at(fret * (number + 0.5), neck + edge / 2), 0.8 * edge, "quiet", "fret"),
    ]),
    strings.map((open, string) => upTo(FRETS + 1).map((number) => notes.filter((note) => note.pitch === (open + number) % 12)
      .map((note) => marker(note, ...at(fret * (number + 0.5), gap * (string + 0.5)), width, height, size)))));
}

// For singers: each note stands as high as it sounds, with its name at its foot.
function stairs(notes, words, box) {
  const width = box.width / notes.length, size = sizeFor(words, width - 7, 0.28 * box.height);
  const small = sizeFor(notes.map((note) => note.sign), width - 8, 0.8 * size), lowest = Math.min(box.height, 1.4 * (size + small));
  return drawing(box, notes.map((note, place) => {
    const top = (box.height - lowest) * (1 - note.step / (notes.at(-1).step || 1)), x = width * (place + 0.5);
    const ink = note.isChanging ? "dark" : note.colour;
    return shape("g", { class: "step" }, block(width * place, top, width, box.height - top, note.isChanging ? note.colour : "tile"),
      label(words[place], x, top + 0.75 * size, size, ink, "name sung"), label(note.sign, x, box.height - 0.75 * small, small, ink));
  }));
}

// `awaited` is the next scale, whose new notes an instrument's picture shows ahead.
function scaleFigure(scale, role, view, awaited, staff, box) {
  const notes = notesOf(scale, role);
  if (view === "chart" || (role === "next" && view !== "staff")) return [tiles(notes, box)];
  if (scale.divisions !== 12) return inOtherTuning(notes, scale.divisions, box);
  if (view === "staff") return overTiles((top) => placed(staff(scale, role), top), 0.42 * box.width, notes, box);
  if (view === "degrees") return [stairs(notes, scale.degrees.map(signed), box)];
  if (view === "solfege") return [stairs(notes, scale.solfege, box)];
  const arriving = awaited?.divisions === 12 ? notesOf(awaited, "next").filter((note) => note.isChanging) : [];
  const all = [...notes, ...arriving.map((note) => ({ ...note, isAwaited: true }))];
  return [view === "keyboard" ? keyboard(all, box) : fretboard(all, STRINGS[view], box)];
}

// The beats of the bar, and under them a box for each pulse of the rhythm, in one row or in two.
function rhythmFigure(rhythm, beatsInBar, box) {
  const top = rhythm.strokes.length ? 0.42 * box.height : box.height, width = box.width / beatsInBar;
  const beats = upTo(beatsInBar).map((beat) => shape("g", { class: "beat" }, block(width * beat, 0, width, top, "tile"),
    label(beat + 1, width * (beat + 0.5), top / 2, sizeFor([`${beatsInBar}`], width - 8, 0.7 * top), "ink")));
  if (!rhythm.strokes.length) return [drawing(box, beats)];
  const half = rhythm.on_beats.find((pulse) => pulse >= rhythm.pulses / 2), below = box.height - top - 6;
  const across = half && box.width / rhythm.pulses < below / 4 ? half : rhythm.pulses;
  const side = box.width / across, height = below / Math.ceil(rhythm.pulses / across);
  return [drawing(box, beats, upTo(rhythm.pulses).map((pulse) => {
    const x = side * (pulse % across), y = top + 6 + height * Math.floor(pulse / across), isStruck = rhythm.strokes.includes(pulse);
    return shape("g", { class: isStruck ? "pulse stroke" : "pulse" }, block(x, y, side, height, rhythm.on_beats.includes(pulse) ? "line" : "tile"),
      shape("circle", { cx: x + side / 2, cy: y + height / 2, r: isStruck ? 0.36 * Math.min(side, height) : 2, fill: paint(isStruck ? "arrives" : "quiet") }));
  }))];
}
