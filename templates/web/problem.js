// The problem page works as a plain form. This adds readings as one types, members that can be
// clicked, and answers without a reload. All judging is the server's.

const byId = (id) => document.getElementById(id);
const form = byId("work");
const list = form.querySelector("[data-members]");
const words = (name, value) => byId("announcer").dataset[name].replace("{}", () => value);
const PAUSE = 300; // ms after the last key, before the server is asked for a reading

let queue = Promise.resolve();
let timer;
let members = [];

// One request at a time, so that a late reply never overwrites a newer one.
function inTurn(task) {
  const report = (error) => warn(error instanceof TypeError ? words("unreachable") : error.message);
  queue = queue.then(task).catch(report);
}

function announce(text) {
  byId("announcer").replaceChildren(text); // a new node, so that the same words are said again
}

function warn(text) {
  Object.assign(byId("summary"), { className: "summary fault", textContent: text });
  byId("summary").scrollIntoView({ block: "nearest" });
  announce(text);
}

const parse = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");
const fields = () => new URLSearchParams(new FormData(form));
const boxes = () => [...form.querySelectorAll(".answer")];
const changedSince = (sent, index) => sent.get(`answer-${index}`) !== fields().get(`answer-${index}`);

async function post(address, body) {
  const response = await fetch(address, { method: "POST", body });
  if (response.ok) return response;
  const message = (await parse(response)).getElementById("message");
  throw new Error(message?.textContent ?? words("refused", response.status));
}

// Readings

async function read() {
  clearTimeout(timer);
  const sent = fields();
  const readings = await (await post(form.dataset.readings, sent)).json();
  boxes().forEach((box, index) => {
    const shown = box.querySelector(".reading");
    const { reading, members: named } = readings[index];
    if (box.querySelector(".said").dataset.verdict || changedSince(sent, index)) return;
    if (shown.textContent !== reading) announce(reading);
    shown.textContent = reading;
    if (list && named) showPicked(named);
  });
  if (byId("summary").matches(".fault")) byId("summary").textContent = "";
  return readings;
}

function unmark(input) {
  const box = input.closest(".answer");
  box.querySelector(".said").dataset.verdict = "";
  box.querySelector(".verdict").textContent = "";
  input.removeAttribute("aria-invalid");
  byId("summary").textContent = "";
}

form.addEventListener("input", ({ target }) => {
  unmark(target);
  clearTimeout(timer);
  timer = setTimeout(() => inTurn(read), PAUSE);
});

// Checking, hints and the solution

function replaceFrom(page, id) {
  const [old, fresh] = [byId(id), page.getElementById(id)];
  const focused = old.contains(document.activeElement) && document.activeElement.id;
  old.replaceWith(fresh);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

function show(page, sent) {
  boxes().forEach((box, index) => {
    if (changedSince(sent, index)) return;
    replaceFrom(page, `said-${index}`);
    const id = `answer-${index}`;
    byId(id)?.setAttribute("aria-invalid", page.getElementById(id).getAttribute("aria-invalid"));
  });
  if (list) showPicked(page.querySelector("[data-members]").dataset.members.split(" "));
  for (const id of ["summary", "checking", "hints", "helping", "solution"]) replaceFrom(page, id);
}

function verdictsInWords() {
  const faults = boxes()
    .filter((box) => !["", "correct"].includes(box.querySelector(".said").dataset.verdict))
    .map((box) => `${box.querySelector("input").ariaLabel ?? ""}: ${box.lastElementChild.innerText}`);
  return [byId("summary").textContent, ...faults].join(" ");
}

function goTo(element, block) {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block });
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  clearTimeout(timer);
  const { name, value } = event.submitter ?? {};
  const sent = fields();
  if (name) sent.set(name, value);
  inTurn(async () => {
    if (!name && boxes().every((_, index) => !sent.get(`answer-${index}`)?.trim())) {
      form.querySelector(".answer input").focus();
      throw new Error(words("unanswered"));
    }
    form.ariaBusy = "true";
    const response = await post(form.action, sent).finally(() => (form.ariaBusy = null));
    show(await parse(response), sent);
    if (name === "solution") {
      goTo(byId("solution"), "start");
    } else if (name === "hint") {
      byId("helping").scrollIntoView({ block: "nearest" });
      goTo(byId("hints").lastElementChild, "nearest");
    } else {
      announce(verdictsInWords());
    }
  });
});

// Members in the figure

const boxOf = (line) => form.querySelector(`[data-member="${CSS.escape(line.dataset.member)}"]`);

function showPicked(names) {
  for (const line of members) line.ariaChecked = String(names.includes(line.dataset.member));
}

// The box is the answer, and the server is its one reader, so a click edits what was read there.
async function toggle(name) {
  const [{ members: named }] = await read();
  const kept = named ?? [list.value]; // text that cannot be read is still the student's
  const rest = kept.filter((other) => other !== name);
  list.value = (rest.length < kept.length ? rest : [...kept, name]).join(", ");
  unmark(list);
  await read();
}

function tabStop(on) {
  for (const line of members) line.tabIndex = line === on ? 0 : -1;
}

function press(line) {
  tabStop(line);
  if (list) inTurn(() => toggle(line.dataset.member));
  else boxOf(line).focus();
}

// The figure is one stop for Tab, however many members it has; the arrow keys move within it.
function onKey(event) {
  const at = members.indexOf(event.target);
  const moves = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1 };
  const to = { ...moves, Home: 0, End: -1 }[event.key];
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (to !== undefined) {
    const line = members.at(to % members.length);
    tabStop(line);
    line.focus();
  } else if (event.key === "Enter" || event.key === " ") {
    press(event.target);
  } else {
    return;
  }
  event.preventDefault();
}

function makeClickable(svg) {
  members = [...svg.querySelectorAll("[data-member]")].filter((line) => list || boxOf(line));
  if (!members.length) return;
  svg.setAttribute("role", "group"); // an image's parts are hidden from screen readers
  svg.querySelector("g").ariaHidden = "true";
  for (const line of members) {
    line.setAttribute("role", list ? "checkbox" : "button");
    line.ariaLabel = words(list ? "memberToPick" : "memberToAnswer", line.dataset.member);
    line.addEventListener("click", () => press(line));
    line.addEventListener("keydown", onKey);
    for (const type of list ? [] : ["focus", "blur"]) {
      boxOf(line).addEventListener(type, () => line.classList.toggle("current", type === "focus"));
    }
  }
  tabStop(members[0]);
  if (list) showPicked(list.dataset.members.split(" "));
  byId("figure-help").hidden = false;
}

makeClickable(byId("figure").querySelector("svg"));

byId("copy").hidden = !navigator.clipboard;
byId("copy").addEventListener("click", async ({ target }) => {
  const copying = navigator.clipboard.writeText(byId("link").href);
  target.textContent = await copying.then(() => words("copied"), () => words("notCopied"));
  announce(target.textContent);
});
