// The editor and the disks. The C functions of exports.h do all the work, and `show` in
// replay_page.js draws the result. WASM_BASE64 and EXAMPLE come from the build.

const MOST_FILE_BYTES = 4 << 20;
const MOST_OUTPUT_LINES = 200;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

let simulator = null;
let script = null; // {name, bytes}. A file keeps its exact bytes until it is edited.
const disks = new Map(); // from a name to the bytes that the disk starts with

// Calls a C function, and returns a copy of its answer. A string becomes a C string, and an array
// of bytes becomes a pointer and a length.
function call(name, ...values) {
  const pointers = [];
  const place = (bytes) => {
    const pointer = simulator.malloc(bytes.length + 1) >>> 0;
    if (pointer === 0) throw new Error("There is not enough memory.");
    const target = new Uint8Array(simulator.memory.buffer, pointer, bytes.length + 1);
    target.set(bytes);
    target[bytes.length] = 0;
    pointers.push(pointer);
    return pointer;
  };
  const status = simulator[name](...values.flatMap((value) => {
    if (typeof value === "string") return place(encoder.encode(value));
    return typeof value === "number" ? value : [place(value), value.length];
  }));
  pointers.forEach((pointer) => simulator.free(pointer));
  if (status !== 0) throw new Error(`The simulator failed, with status ${status}.`);
  return new Uint8Array(simulator.memory.buffer, simulator.answer() >>> 0, simulator.answer_length()).slice();
}

function runScript(how) {
  call("start", byId("year").value);
  for (const [name, bytes] of disks) call("add_disk", name, bytes);
  return call(how, script.name, script.bytes);
}

// Drawing.

function stepAtCursor() {
  const {value, selectionStart} = byId("editor");
  const line = value.slice(0, selectionStart).split("\n").length;
  return steps.findLastIndex((step) => step.line <= line) + 1;
}

function followCursor() {
  if (stepAtCursor() !== position) seek(stepAtCursor());
}

function drawAllOutput() {
  const width = String(steps.at(-1)?.line).length;
  const lines = steps.flatMap((step) => [
    ...(step.out ?? []).map((text) => ({step, text, error: false})),
    ...(step.err ?? []).map((text) => ({step, text, error: true})),
  ]);
  const rows = lines.slice(0, MOST_OUTPUT_LINES).map(({step, text, error}) =>
    element("div", `${String(step.line).padStart(width)}  ${text}`, {error}));
  const more = lines.length - rows.length;
  if (more > 0) rows.push(element("div", `${plural(more, "more line")}; download them below`, {note: true}));
  setChildren("all-output", rows.length > 0 ? rows : [element("div", "(none)", {note: true})]);
}

function update() {
  show(JSON.parse(decoder.decode(runScript("record"))));
  setText("title", document.title);
  seek(stepAtCursor());
  drawAllOutput();
}

function downloadButton(label, fileName, getBytes) {
  const button = element("button", label);
  button.dataset.file = fileName;
  button.onclick = () => {
    const link = element("a", "");
    link.href = URL.createObjectURL(new Blob([getBytes()]));
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  };
  return button;
}

function afterRun(name, number) {
  runScript("run");
  return call(name, number);
}

function drawDisks() {
  setChildren("disks", [...disks].map(([name, bytes], index) => {
    const findings = decoder.decode(call("check", byId("year").value, bytes));
    const heading = element("p", "", {tools: true});
    heading.append(element("code", name), findings === "" ? "starts clean" : "starts with findings",
                   downloadButton("Download the result", `${name}_expected`, () => afterRun("disk", index)));
    const row = element("div", "");
    row.append(heading, element("div", findings, {findings: true}));
    return row;
  }));
}

// Input.

function setScript(text, name = "input", bytes = encoder.encode(text)) {
  script = {name, bytes};
  if (byId("editor").value !== text) byId("editor").value = text;
  update();
}

async function readFile(file) {
  if (file.size > MOST_FILE_BYTES) throw new Error(`${file.name} is too large: the limit is 4 MB.`);
  return new Uint8Array(await file.arrayBuffer());
}

// A single disk that the script does not mount takes the place of the first one that it does.
async function openDisks(files) {
  const mounted = [...byId("editor").value.matchAll(/^\s*M[ \t]+(\S+)/gm)].map((match) => match[1]);
  for (const file of files) {
    const name = mounted.includes(file.name) || files.length > 1 ? file.name : mounted[0] ?? file.name;
    disks.set(name, await readFile(file));
    setText("message", `The script now finds ${file.name} under the name ${name}.`);
  }
  drawDisks();
  update();
}

async function openScript([file]) {
  const bytes = await readFile(file);
  setScript(decoder.decode(bytes), file.name, bytes);
}

// The part of an address after # is never sent to a server.
async function share() {
  const fields = new URLSearchParams({edition: byId("year").value, script: byId("editor").value});
  history.replaceState(null, "", `#${fields}`);
  setText("message", "The address of this page now holds the script, but not your disks.");
  await navigator.clipboard?.writeText(location.href).then(() => byId("message").append(" It is copied."), () => {});
}

function followLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const year = byId("year");
  if ([...year.options].some((option) => option.value === fields.get("edition"))) year.value = fields.get("edition");
  drawDisks();
  setScript(fields.get("script") ?? EXAMPLE);
}

function connectControls() {
  const editor = byId("editor");
  editor.oninput = () => setScript(editor.value, script.name);
  editor.onclick = editor.onkeyup = followCursor;
  byId("year").onchange = () => {
    drawDisks();
    update();
  };
  byId("share").onclick = share;
  for (const [kind, open] of [["script", openScript], ["disk", openDisks]]) {
    const input = byId(`${kind}-file`);
    byId(`open-${kind}`).onclick = () => input.click();
    input.onchange = () => open([...input.files]).catch(showFailure).finally(() => { input.value = ""; });
  }
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    openDisks([...event.dataTransfer.files]).catch(showFailure);
  };
  window.onhashchange = followLink;
  setChildren("stream-downloads", ["stdout", "stderr"].map((name, number) =>
    downloadButton(`Download ${name}`, `${name}_expected`, () => afterRun("stream", number))));
}

function showFailure(error) {
  setText("message", error.message);
}

async function startPlayground() {
  const bytes = Uint8Array.from(atob(WASM_BASE64), (letter) => letter.charCodeAt(0));
  // libc looks for files as it starts. Each of its system calls gets the error "bad descriptor".
  const noSystem = new Proxy({}, {get: () => () => 8});
  simulator = (await WebAssembly.instantiate(bytes, {wasi_snapshot_preview1: noSystem})).instance.exports;
  simulator._initialize();
  setChildren("year", decoder.decode(call("editions")).split(" ").map((year) => element("option", year)));
  for (const name of ["disk0", "disk1"]) disks.set(name, call("empty_disk"));
  connectControls();
  followLink();
}

window.onerror = (message) => setText("message", message);
const ready = startPlayground().catch(showFailure);
