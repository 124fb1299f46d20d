"use strict";
// Listens to the instrument, and keeps the page true. All that comes from it is set as text, never as markup.

const $ = (selector) => document.querySelector(selector);
const address = new URLSearchParams(location.search);
const STALE_MS = 2500;
const WARNING_BARS = 4;
const EARLY = 0.02; // of a beat, by which a count moves on, since a timer is never early

let news = null; // with `at`, the moment by this phone's clock that its beats count from
let chart = { key: null, bars: [] };
let askedChart = null;
let heard = 0;
let link = null;
let turning = null;
const drawn = {};

function url(path, fields) {
  return `${path}?${new URLSearchParams(address.has("key") ? { ...fields, key: address.get("key") } : fields)}`;
}

const counted = (count, unit) => `${count} ${unit}${count === 1 ? "" : "s"}`;
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const boxOf = (figure) => ({ width: figure.clientWidth, height: figure.clientHeight });
const chartKey = (id) => id && `${id} ${$("#part").value}`;

function say(selector, text) {
  if ($(selector).textContent !== `${text}`) $(selector).textContent = text;
}

function fit(selector, text, width, most) {
  $(selector).style.setProperty("--fit", `${sizeFor([text], width, most)}px`);
}

// Draws only if something that the drawing depends on has changed.
function whenChanged(name, inputs, draw) {
  const state = JSON.stringify(inputs);
  if (drawn[name] === state) return;
  drawn[name] = state;
  draw();
}

function staff(scale, role) {
  const image = new Image();
  const fields = { tonic: scale.tonic, steps: scale.steps.join(" "), clef: $("#clef").value };
  image.alt = scale.captions.join(" ");
  image.src = url("staff.svg", role === "next" ? { ...fields, mark: scale.changing.join(" ") } : fields);
  image.onerror = () => delete drawn[role];
  return image;
}

// What has been announced happens on its beat, even if the network is late with the news of it.
function moveOn(passed) {
  const isDue = (beats) => news.playing && beats !== null && passed >= beats;
  if (news.next && isDue(news.beats_to_next)) news = { ...news, now: { ...news.next, changing: [] }, next: null, beats_to_due: null };
  if (isDue(news.beats_to_chord)) news = { ...news, chord: news.next_chord, next_chord: null, next_chord_scale: null, beats_to_chord: null };
  const { form } = news;
  if (form.next_bar !== null && !form.next_metre && isDue(news.beats_per_bar - news.beat)) {
    const bars_left = news.bars_left && news.bars_left - 1;
    news = { ...news, beat: news.beat - news.beats_per_bar, bars_left, form: { ...form, bar: form.next_bar, next_bar: null, jump: null } };
  }
}

// From 0. A count-in counts the beats of the bars that lead up to the start.
function beatOfBar(elapsed) {
  const beats = news.beats_per_bar;
  if (news.beats_to_start === null) return Math.min(beats - 1, Math.max(0, Math.floor(news.beat + elapsed * news.playing + EARLY)));
  return ((Math.floor(news.beat - Math.max(2 * EARLY, news.beats_to_start - elapsed) + EARLY) % beats) + beats) % beats;
}

function settingsOf({ beats_per_bar, beat_unit, tempo }) {
  return [beats_per_bar && beat_unit && `${beats_per_bar}/${beat_unit}`, tempo && `${Math.round(tempo)} bpm`].filter(Boolean).join(" · ");
}

// The one thing that the band most needs to know: its kind, its words, and a count with its unit.
function warning(beat, elapsed) {
  const { form, bars_left: bars, next_piece: piece } = news, beats = news.beats_per_bar - beat;
  const inBeats = [beats, beats === 1 ? "beat" : "beats"], left = bars === 1 && news.playing ? inBeats : [bars, bars === 1 ? "bar" : "bars"];
  const isNear = bars !== null && bars <= WARNING_BARS, metre = form.next_metre?.join("/");
  const also = (words) => [words, metre && `${metre} next bar`].filter(Boolean).join(" · ");
  if (news.beats_to_start !== null) {
    const more = Math.ceil((news.beats_to_start - elapsed - EARLY) / news.beats_per_bar);
    return ["count", "Count-in", settingsOf(news) + (more > 1 ? ` · ${more} bars` : ""), beat + 1, ""];
  }
  if (!news.playing) return null;
  if (news.is_ending && bars === null) return ["ending", "Last chord", "", "", ""];
  if (news.is_ending && isNear) return ["ending", "Ending", also(bars === 1 ? "Last bar" : ""), ...left];
  if (piece && isNear) return ["piece", `Next: ${piece.name}`, also(settingsOf(piece)), ...left];
  if (form.jump !== null) return ["form", `To bar ${form.jump}`, also(""), ...inBeats];
  if (form.loop) {
    const { first, last, is_of_take } = form.loop, goesBack = form.next_bar !== null && form.next_bar !== form.bar + 1;
    const bars = (first === last ? `Bar ${first}` : `Bars ${first}–${last}`) + (is_of_take ? " of the take" : "");
    return ["loop", "Loop", also(goesBack ? `To bar ${form.next_bar}` : bars), ...(goesBack ? inBeats : ["", ""])];
  }
  return metre ? ["form", `${metre} next bar`, form.next_section, ...inBeats] : null;
}

function drawWarning(beat, elapsed) {
  const [kind, title, detail, count, unit] = warning(beat, elapsed) ?? [], piece = news.next_piece;
  $("#warning").hidden = !kind;
  if (kind) $("#stand").dataset.warning = kind;
  else delete $("#stand").dataset.warning;
  Object.entries({ b: title, span: detail, strong: count, small: unit }).forEach(([tag, text]) => say(`#warning ${tag}`, text ?? ""));
  say("#cue", news.cue ?? "");
  fit("#cue", news.cue ?? "", (innerWidth > innerHeight && kind ? 0.4 : 1) * innerWidth - 2.5 * rem(), 2.6 * rem());
  if (kind) fit("#warning b", title, $("#warning div").clientWidth, 2.1 * rem());
  say("#note", news.note);
  const isWarned = kind === "piece", isNear = isWarned || kind === "ending";
  const named = piece && [`Next: ${piece.name}`, settingsOf(piece)].filter(Boolean).join(" · ");
  say("#following", piece ? [!isWarned && named, isNear && piece.note].filter(Boolean).join(". ") : "");
}

function drawPlace(beat) {
  const { form } = news, isCounting = news.beats_to_start !== null;
  say("#preset", news.preset);
  say("#metre", `${news.beats_per_bar}/${news.beat_unit}`);
  say("#section", [...new Set([form.section, form.next_section])].filter(Boolean).join(" → "));
  say("#chorus", news.chart ? `Chorus ${form.chorus}${form.choruses ? `/${form.choruses}` : ""}` : "");
  const isFar = news.bars_left > WARNING_BARS && !form.next_section;
  say("#left", news.playing || isCounting ? (isFar ? `${news.bars_left} left` : "") : "Stopped");
  say("#bar", `Bar ${form.bar}`);
  const accents = news.groups.flatMap((length) => upTo(length).map((place) => news.beat_unit === 8 && !place));
  whenChanged("beats", accents, () => $("#beats").replaceChildren(...accents.map((isAccent) => element("i", isAccent ? "accent" : ""))));
  light("#beats i", beat);
}

function light(selector, lit) {
  document.querySelectorAll(selector).forEach((each, place) => each.classList.toggle("lit", place === lit));
}

function drawHeading(title, chord, then, view) {
  const width = $("#now .heading").clientWidth, most = (view === "chart" ? 1.4 : innerWidth > innerHeight ? 1.8 : 2.1) * rem();
  say("#chords b", chord);
  say("#chords span", then && `→ ${then}`);
  fit("#chords", chord + (view === "chart" ? "" : then.slice(0, Math.ceil(0.6 * then.length)) + "  →"), 0.48 * width, most);
  say("#now h1", title);
  fit("#now h1", title, width - $("#chords").offsetWidth - rem(), most);
}

function drawScale(role, scale, view) {
  const figure = $(`#${role} figure`), awaited = role === "now" ? news.next : null;
  whenChanged(role, [scale, awaited, view, $("#clef").value, boxOf(figure)], () => {
    figure.replaceChildren(...scaleFigure(scale, role, view, awaited, staff, boxOf(figure)));
    // Fetched now, so that it is there when the scale comes.
    if (role === "next" && view === "staff" && scale.divisions === 12) staff(scale, "now");
  });
}

function changes() {
  const named = (scale) => scale.captions.filter((_, place) => scale.changing.includes(scale.notes[place])).join(" ");
  const words = [["In", named(news.next)], ["Out", named(news.now)]].filter(([, notes]) => notes);
  return words.map(([word, notes]) => `${word}: ${notes}`).join("  ·  ") || "The same notes";
}

// A chart's next scale is only the likely one until it has been chosen.
function nextScale(view) {
  const likely = news.next_chord_scale, isAnother = likely && likely.title !== news.now.title;
  if (view === "chart" && likely && !(news.next && news.beats_to_next <= news.beats_to_chord)) {
    return [likely, `${signed(news.next_chord ?? "Next")}: ${isAnother ? "likely " : ""}${likely.title}`];
  }
  if (news.next) return [news.next, `${view === "chart" && news.next_chord ? signed(news.next_chord) : "Next"}: ${news.next.title}`];
  return isAnother ? [likely, `Likely next: ${likely.title}`] : [null, ""];
}

function drawNext(scale, title, view, passed) {
  const left = (beats) => Math.max(1, Math.ceil(beats - passed - EARLY)), figure = $("#next figure");
  const beats = news.beats_to_due === null ? null : left(news.beats_to_due), isAnnounced = scale && scale === news.next;
  const due = beats && (beats > 2 * news.beats_per_bar ? counted(Math.ceil(beats / news.beats_per_bar), "bar") : counted(beats, "beat"));
  title ||= due ? "Next change in" : "No change is due";
  $("#next").classList.toggle("waiting", !scale);
  say("#countdown", isAnnounced ? left(news.beats_to_next) : "");
  say("#changes", isAnnounced ? changes() : "");
  say("#next h2", title);
  fit("#next h2", title, $("#next .heading").clientWidth - $("#countdown").offsetWidth - rem(), (scale && view !== "chart" ? 1.7 : 1.3) * rem());
  if (scale) return drawScale("next", scale, view);
  const box = boxOf(figure), size = sizeFor(["88 beats"], 0.9 * box.width, 0.7 * box.height);
  whenChanged("next", [due, box], () => figure.replaceChildren(drawing(box, due ? label(due, box.width / 2, box.height / 2, size, "quiet") : [])));
}

function drawRhythm(beat, passed) {
  const { rhythm } = news, figure = $("#now figure"), isMoving = news.playing || news.beats_to_start !== null;
  const feel = [rhythm.style !== "none" && rhythm.style, rhythm.swing > 0 && rhythm.style !== "swing" && "swung", `${Math.round(news.tempo)} bpm`];
  drawHeading(rhythm.name || rhythm.gaps.join(" ") || "The beat", rhythm.is_filling ? "Fill" : feel.filter(Boolean).join(" · "), "", "drums");
  whenChanged("now", [rhythm.strokes, rhythm.pulses, rhythm.on_beats, news.beats_per_bar, boxOf(figure)], () =>
    figure.replaceChildren(...rhythmFigure(rhythm, news.beats_per_bar, boxOf(figure))));
  light("#now .beat", isMoving ? beat : -1);
  light("#now .pulse", news.playing ? Math.floor((((rhythm.beat + passed) / rhythm.cycle_beats) % 1) * rhythm.pulses) : -1);
}

async function fetchChart(id) {
  const key = chartKey(id), part = $("#part").value;
  if (!key || key === chart.key || key === askedChart) return;
  askedChart = key;
  try {
    const given = await (await fetch(url("chart.json", { part }), { signal: AbortSignal.timeout?.(STALE_MS) })).json();
    chart = { key: `${given.id} ${part}`, bars: given.bars };
  } catch { /* the next news asks again */ }
  askedChart = null;
  draw();
}

function drawForm(view) {
  const panel = $("#form"), { form } = news, isWritten = news.chart && chart.key === chartKey(news.chart) && chart.bars.length;
  const bars = isWritten ? chart.bars : openBars(Math.max(1, form.bar)), layout = [isWritten && chart.key, bars[0].number, view, boxOf(panel)];
  whenChanged("chart", layout, () => layOutChart(panel, bars, view === "chart"));
  whenChanged("form", [layout, form, news.chord], () => followChart(panel, form, signed(news.chord ?? "")));
}

function draw() {
  const isStale = Boolean($("#trouble").textContent), view = $("#view").value;
  $("#stand").dataset.view = view;
  $("#stand").classList.toggle("stale", isStale);
  $("#clef").hidden = view !== "staff";
  if (!news) return;
  const beatMs = 60000 / news.tempo, elapsed = isStale ? 0 : (performance.now() - news.at) / beatMs, passed = elapsed * news.playing;
  moveOn(passed);
  clearTimeout(turning);
  if (news.next && news.playing) turning = setTimeout(draw, (news.beats_to_next - passed) * beatMs);
  const beat = beatOfBar(elapsed), [next, nextTitle] = nextScale(view);
  $("#stand").classList.toggle("steady", !next && news.beats_to_due === null);
  drawPlace(beat);
  drawWarning(beat, elapsed);
  if (view === "chart" || view === "drums") drawForm(view);
  if (view === "drums") return drawRhythm(beat, passed);
  drawHeading(news.now.title, signed(news.chord ?? ""), signed(news.next_chord ?? ""), view);
  drawNext(next, nextTitle, view, passed);
  drawScale("now", news.now, view);
}

function receive(message) {
  heard = performance.now();
  const at = heard;
  fetchChart(message.chart);
  // News is sent a little before it is heard, and waits here until then.
  setTimeout(() => {
    if (news && news.at > at) return;
    news = { ...message, at };
    say("#trouble", "");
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
  say("#trouble", trouble);
  setTimeout(listen, 500);
}

// Over plain HTTP there is no wake lock, but a phone stays awake for a video with sound. This one is dark and silent.
function keepAwake() {
  if (navigator.wakeLock) return navigator.wakeLock.request("screen").catch(() => {});
  const video = $("#awake");
  if (!video.srcObject) {
    const canvas = Object.assign(document.createElement("canvas"), { width: 160, height: 160 });
    const brush = Object.assign(canvas.getContext("2d"), { fillStyle: "#0b0d11" });
    const fill = () => brush.fillRect(0, 0, 160, 160);
    const silence = new AudioContext().createMediaStreamDestination().stream;
    video.srcObject = new MediaStream([...canvas.captureStream().getTracks(), ...silence.getTracks()]);
    fill();
    setInterval(fill, 1000);
  }
  video.play().catch(() => {});
}

// The address outranks what the phone remembers, so a later choice takes its place there too.
for (const select of document.querySelectorAll("select")) {
  const plain = (text) => text?.trim().toLowerCase().replace("♭", "b");
  const choose = (text) => { select.value = [...select.options].find((option) => plain(option.value) === plain(text))?.value ?? select.value; };
  const remember = () => { try { localStorage.setItem(select.id, select.value); } catch { /* it holds until the page is closed */ } };
  try { choose(localStorage.getItem(select.id)); } catch { /* storage is switched off */ }
  choose(address.get(select.id));
  remember();
  select.onchange = () => {
    remember();
    if (address.has(select.id)) {
      address.set(select.id, select.value);
      history.replaceState(null, "", `?${address}`);
    }
    if (select.id === "part") link.abort("another part");
    draw();
  };
}
// An iPhone makes a click of a tap only for an element inside the body that listens for one.
$("#stand").addEventListener("click", keepAwake);
document.addEventListener("visibilitychange", () => !document.hidden && (navigator.wakeLock || $("#awake").srcObject) && keepAwake());
setInterval(() => {
  if (performance.now() - heard > STALE_MS) link.abort();
  draw();
}, 50);
listen();
