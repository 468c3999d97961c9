// Steps through the recording that recording.c wrote. Text from the recording is put on the page only
// through textContent, so it is never read as HTML.
"use strict";

const BLOCK_COUNT = 128;
const INODE_COUNT = 126;
const BLOCK_BYTES = 1024;
const ROW_BYTES = 16;
const ROOT = 127;
const LINES_SHOWN = 7;
const ZEROS = {length: 0, text: "", cut: false};

const byId = (id) => document.getElementById(id);

let steps = [];
let details = []; // the bytes of inodes and blocks, which the steps name by number
// The state after `position` steps. A disk has its free-space list, and two sparse arrays: its inodes
// and its blocks.
let session = null;
let position = 0;
let chosen = ""; // such as "block 7" or "inode 0"

// Moving between steps.

// Plays every step once, and saves the old value of each change, so that a step can be undone.
function prepare() {
  const disks = [];
  const contents = ([length, text, cut, detail]) => ({length, text, cut, detail});
  session = {disk: null, name: null, directory: ROOT, buffer: ZEROS};
  for (const step of steps) {
    step.edits = [];
    const set = (table, key, after) => {
      step.edits.push({table, key, before: table[key], after});
      table[key] = after;
    };
    if ("disk" in step) {
      disks[step.disk] ??= {inodes: [], blocks: []};
      set(session, "disk", disks[step.disk]);
      set(session, "name", step.name);
    }
    if ("directory" in step) set(session, "directory", step.directory);
    if ("buffer" in step) set(session, "buffer", contents(step.buffer));
    if ("list" in step) set(session.disk, "list", step.list);
    for (const [index, name, isDirectory, size, start, parent, detail] of step.inodes ?? []) {
      const inode = {index, name, isDirectory, size, start, parent, detail};
      set(session.disk.inodes, index, name === undefined ? undefined : inode);
    }
    for (const [block, ...rest] of step.blocks ?? []) set(session.disk.blocks, block, contents(rest));
  }
  position = steps.length;
}

function seek(wanted) {
  const target = Math.max(0, Math.min(steps.length, wanted));
  while (position < target) {
    for (const edit of steps[position++].edits) edit.table[edit.key] = edit.after;
  }
  while (position > target) {
    for (const edit of steps[--position].edits) edit.table[edit.key] = edit.before;
  }
  draw();
}

// Returns the next step with an error, wrapping to the start, or 0 if no step has an error.
function nextError() {
  const later = steps.findIndex((step, index) => index >= position && step.err);
  return 1 + (later >= 0 ? later : steps.findIndex((step) => step.err));
}

// What the current step did.

// Returns the old value of each entry of `table` that the step changed. A mount changes nothing.
function oldValues(step, table) {
  const edits = "disk" in step ? [] : step.edits.filter((edit) => edit.table === table);
  return new Map(edits.map((edit) => [edit.key, edit.before]));
}

function owners(inodes) {
  const found = [];
  for (const inode of inodes) {
    if (!inode || inode.isDirectory) continue;
    for (let i = 0; i < inode.size; i++) found[inode.start + i] = inode;
  }
  return found;
}

function sign(before, after, changed) {
  if (!before !== !after) return after ? "+" : "−";
  return changed ? "*" : "";
}

function currentView() {
  const step = steps[position - 1] ?? {edits: []};
  const {inodes, blocks} = session.disk ?? {inodes: [], blocks: []};
  const oldInodes = oldValues(step, inodes);
  const written = oldValues(step, blocks);
  const entries = [];
  const earlier = [];
  for (let index = 0; index < INODE_COUNT; index++) {
    const now = inodes[index];
    const before = oldInodes.has(index) ? oldInodes.get(index) : now;
    earlier.push(before);
    if (now || before) entries.push({...(now ?? before), sign: sign(before, now, before !== now)});
  }
  const [was, is] = [owners(earlier), owners(inodes)];
  const cells = Array.from({length: BLOCK_COUNT}, (_, block) => ({
    block,
    owner: is[block],
    contents: blocks[block] ?? ZEROS,
    sign: sign(was[block], is[block], written.has(block) || was[block]?.index !== is[block]?.index),
  }));
  if (oldInodes.size > 0) cells[0].sign = "*";
  return {step, entries, cells};
}

// Drawing.

function element(tag, text, classes = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  made.className = Object.keys(classes).filter((name) => classes[name]).join(" ");
  return made;
}

const setChildren = (id, children) => byId(id).replaceChildren(...children);
const setText = (id, text) => { byId(id).textContent = text; };
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const label = (entry) => entry.name + (entry.isDirectory ? "/" : "");

// Returns "1–3, 7" for 1, 2, 3 and 7.
function ranges(numbers) {
  const runs = [];
  for (const number of numbers) {
    if (runs.at(-1)?.last === number - 1) runs.at(-1).last = number;
    else runs.push({first: number, last: number});
  }
  return runs.map(({first, last}) => (first === last ? first : `${first}–${last}`)).join(", ");
}

function workingPath() {
  let path = "";
  for (let at = session.directory; at !== ROOT; at = session.disk.inodes[at].parent) {
    path = `/${session.disk.inodes[at].name}${path}`;
  }
  return path || "/";
}

function drawControls() {
  const text = `Step ${position} of ${steps.length}`;
  setText("position", text);
  byId("slider").value = position;
  byId("slider").setAttribute("aria-valuetext", text);
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", position === 0);
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", position === steps.length);
}

function drawScript() {
  const first = Math.max(0, Math.min(position - (LINES_SHOWN + 1) / 2, steps.length - LINES_SHOWN));
  const width = String(steps.at(-1)?.line).length;
  setChildren("script", steps.slice(first, first + LINES_SHOWN).map((step, offset) => {
    const current = first + offset + 1 === position;
    const margin = `${current ? ">" : " "}${step.err ? "!" : " "}${String(step.line).padStart(width)}`;
    const cut = step.cut ? `… [cut: the line has ${step.cut} bytes]` : "";
    const row = element("div", `${margin}  ${step.text}${cut}`, {current});
    row.onclick = () => seek(first + offset + 1);
    return row;
  }));
  if (steps.length === 0) setText("script", "(no commands)");
}

function drawOutput({step}) {
  const rows = [
    ...(step.out ?? []).map((text) => element("div", text)),
    ...(step.err ?? []).map((text) => element("div", text, {error: true})),
  ];
  setChildren("output", rows.length > 0 ? rows : [element("div", "(none)", {note: true})]);
}

function drawChanges({step, entries, cells}) {
  const parts = [];
  if ("disk" in step) parts.push(`Mounted ${session.name}.`);
  if ("directory" in step) parts.push(`Now in ${workingPath()}.`);
  if ("buffer" in step) parts.push("Buffer changed.");
  const addSentence = (noun, numbers, verb) => {
    if (numbers.length > 0) parts.push(`${noun}${numbers.length > 1 ? "s" : ""} ${ranges(numbers)} ${verb}.`);
  };
  for (const [mark, verb] of [["+", "taken"], ["−", "freed"], ["*", "changed"]]) {
    const marked = (item) => item.sign === mark;
    addSentence("Inode", entries.filter(marked).map((entry) => entry.index), verb);
    addSentence("Block", cells.slice(1).filter(marked).map((cell) => cell.block), verb);
  }
  setText("changes", parts.join(" ") || (position === 0 ? "Nothing has run yet." : "Nothing."));
}

function drawBuffer({step}) {
  const {length, text} = session.buffer;
  setText("buffer", length > 0 ? text : "(zeros)");
  setText("buffer-size", plural(length, "byte") + ("buffer" in step ? ", * changed" : ""));
  byId("buffer").classList.toggle("changed", "buffer" in step);
}

function drawMap({cells}) {
  const free = cells.slice(1).filter((cell) => !cell.owner).length;
  setText("usage", session.disk ? `${session.name}, ${free} of ${BLOCK_COUNT - 1} free` : "no disk is mounted");
  setChildren("map", cells.map(({block, owner, contents, sign}) => {
    const isSuper = block === 0 && session.disk;
    const cell = element("div", isSuper ? "S" : owner?.index ?? "·", {
      used: owner || isSuper, data: contents.length > 0, changed: sign, chosen: chosen === `block ${block}`,
    });
    Object.assign(cell.dataset, {block, sign});
    // Steps of 137.5 degrees (the golden angle) give neighbouring inodes very different colours.
    cell.style.setProperty("--hue", owner ? (210 + owner.index * 137.5) % 360 : 50);
    cell.onclick = () => choose(`block ${block}`);
    return cell;
  }));
}

function drawContents({cells}) {
  const first = session.disk ? cells.filter((cell) => chosen === `block ${cell.block}`) : [];
  const changed = cells.filter((cell) => cell.sign && cell.contents.length > 0 && cell !== first[0]);
  setChildren("contents", [...first, ...changed].map(({block, owner, contents, sign}) => {
    if (block === 0) return element("div", "Block 0: the free-space list and the inodes");
    const whose = owner ? `${owner.name} ${block - owner.start}` : "free";
    const rest = contents.cut ? `… [${contents.length} bytes]` : "";
    const text = `Block ${block} (${whose}): ${contents.text || "(zeros)"}${rest}`;
    return element("div", sign ? `${sign} ${text}` : text, {changed: sign});
  }));
}

function drawTree({step, entries}) {
  const rows = [];
  const unseen = new Set(entries);
  const add = (index, sign, text) => {
    const here = index === session.directory;
    const changed = sign || (here && "directory" in step);
    rows.push(element("div", `${sign || " "} ${text}${here ? "  ← here" : ""}`, {changed}));
  };
  const walk = (parent, indent) => {
    const children = entries.filter((entry) => entry.parent === parent);
    for (const entry of children) {
      const last = entry === children.at(-1);
      const size = entry.isDirectory ? "" : `  ${entry.size} KB`;
      unseen.delete(entry);
      add(entry.index, entry.sign, `${indent}${last ? "└" : "├"} ${label(entry)}${size}`);
      if (entry.isDirectory) walk(entry.index, indent + (last ? "  " : "│ "));
    }
  };
  if (session.disk) add(ROOT, "", "/");
  walk(ROOT, "");
  // A disk mounts even if some parents form a cycle.
  for (const entry of unseen) add(entry.index, entry.sign, `${label(entry)}  (not under the root)`);
  setChildren("tree", rows);
  setText("place", session.disk ? `in ${workingPath()}` : "");
}

function drawInodes({entries}) {
  const used = entries.filter((entry) => entry.sign !== "−").length;
  setText("inode-count", session.disk ? `${used} of ${INODE_COUNT} in use` : "");
  setChildren("inodes", entries.map((entry) => {
    const row = element("tr", "", {changed: entry.sign, removed: entry.sign === "−",
                                   chosen: chosen === `inode ${entry.index}`});
    row.onclick = () => choose(`inode ${entry.index}`);
    const fields = [`${entry.sign} ${entry.index}`.trim(), label(entry), entry.size, entry.start,
                    entry.parent === ROOT ? "root" : entry.parent];
    row.append(...fields.map((field) => element("td", field)));
    return row;
  }));
}

// Each row is [offset, bytes, meaning], as `fslab dump` prints it.
function dataRows(block, hex) {
  const rows = [];
  for (let at = 0; at < BLOCK_BYTES; at += ROW_BYTES) {
    const pairs = hex.slice(2 * at, 2 * (at + ROW_BYTES)).padEnd(2 * ROW_BYTES, "0").match(/../g);
    const letters = String.fromCharCode(...pairs.map((pair) => parseInt(pair, 16))).replace(/[^ -~]/g, ".");
    const isRest = 2 * at >= hex.length;
    rows.push([block * BLOCK_BYTES + at, pairs.join(" "), isRest ? `zeros (${BLOCK_BYTES - at} bytes)` : `|${letters}|`]);
    if (isRest) break;
  }
  return rows;
}

function chosenRows() {
  const {list, inodes, blocks} = session.disk;
  const [kind, number] = chosen.split(" ");
  if (kind === "inode") return details[inodes[number]?.detail] ?? [];
  if (number !== "0") return dataRows(Number(number), details[blocks[number]?.detail] ?? "");
  return [...details[list] ?? [], ...inodes.flatMap((inode) => details[inode?.detail] ?? [])];
}

function drawBytes() {
  byId("chosen").value = chosen;
  const rows = session.disk && chosen ? chosenRows() : [];
  const width = Math.max(...rows.map(([, bytes]) => bytes.length));
  const lines = rows.map(([offset, bytes, meaning]) =>
    `${offset.toString(16).padStart(5, "0")}  ${bytes.padEnd(width)}  ${meaning}`);
  const reason = !session.disk ? "(no disk is mounted)" : chosen ? "(it is free, so all its bytes are 0)" : "";
  setText("bytes", lines.join("\n") || reason);
}

function draw() {
  const view = currentView();
  for (const part of [drawControls, drawScript, drawOutput, drawChanges, drawBuffer, drawMap,
                      drawContents, drawBytes, drawTree, drawInodes]) {
    part(view);
  }
}

// Input.

function choose(what) {
  chosen = what === chosen ? "" : what;
  draw();
}

const pageJump = () => Math.max(10, Math.round(steps.length / 100));

const moves = {
  first: () => 0,
  back: () => position - 1,
  next: () => position + 1,
  last: () => steps.length,
  error: () => nextError() || position,
};

// Up and down are left to scroll the page.
const keys = new Map(Object.entries({
  Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last,
  PageUp: () => position - pageJump(), PageDown: () => position + pageJump(), e: moves.error, E: moves.error,
}));

// Replaces the recording. Call seek afterwards.
function show(recording) {
  ({steps, details} = recording);
  setText("title", recording.script);
  setText("edition", `CMPUT 379, ${recording.edition} edition`);
  byId("slider").max = steps.length;
  prepare();
  byId("error").setAttribute("aria-disabled", nextError() === 0);
}

function start() {
  const numbered = (noun, count) => Array.from({length: count}, (_, number) => `${noun} ${number}`);
  setChildren("chosen", [new Option("(choose)", ""),
                         ...[...numbered("inode", INODE_COUNT), ...numbered("block", BLOCK_COUNT)].map((name) => new Option(name))]);
  byId("chosen").onchange = (event) => choose(event.target.value);
  byId("slider").oninput = (event) => seek(Number(event.target.value));
  for (const [id, move] of Object.entries(moves)) byId(id).onclick = () => seek(move());
  document.onkeydown = (event) => {
    // These need the keys for themselves.
    if (event.target.matches("textarea, select, [tabindex]")) return;
    if (!keys.has(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    seek(keys.get(event.key)());
  };
  const recording = JSON.parse(byId("recording").textContent);
  if (recording === null) return;
  document.title = `${recording.script} - fslab replay`;
  show(recording);
  seek(0);
}

start();
