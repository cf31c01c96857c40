// Saves each box of the form as it is typed. The form also works without this, by its buttons.
// A box is "unsent" from a keystroke until the server has acknowledged that very text. Every other
// box follows the server, which is how a second tab or a restored page catches up.

import { announce, byId, keep, leftovers, parse, post, Refusal, sendLeftovers, words } from "./unsent.js";

const PAUSE = { short: 300, written: 1000 }; // ms after the last key
const LONGEST_WAIT = { short: 2000, written: 5000 }; // ms, while the keys never pause
const RETRIES = [1000, 2000, 4000];

export const form = byId("work");
export const boxes = [...(form?.querySelectorAll("[data-box]") ?? [])];

const unsent = new Map(); // box -> the number of its last edit
const inherited = new Set(); // boxes that show what an earlier page left unsent
let edits = 0;
let failures = 0;
let fault = "";
let queue = Promise.resolve();
let pause, longestWait, retry;

const control = (name) => form.elements.namedItem(name);
export const valueOf = (box) => control(box.dataset.box).value;
export const controlOf = (box) => box.querySelector(":checked") ?? box.querySelector("input, textarea");
const tell = (target, type, detail) => target.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));

// One request at a time, so that a late reply never overwrites a newer one.
function inTurn(task) {
  const done = queue.then(task).then(succeed, fail);
  queue = done.catch(() => {});
  return done;
}

function succeed(result) {
  [failures, fault] = [0, ""];
  showStates();
  return result;
}

function fail(error) {
  fault = error instanceof Refusal ? error.message : words("unreachable");
  clearTimeout(retry);
  // With some chance in it, so that a room that lost its network does not return in step.
  retry = setTimeout(save, RETRIES[Math.min(failures, RETRIES.length - 1)] * (1 + Math.random() / 4));
  if (!failures++) announce(fault);
  showStates();
  throw error;
}

function showStates() {
  const pending = failures ? "unsaved" : "saving";
  for (const box of boxes) {
    const state = unsent.has(box) || inherited.has(box) ? pending : valueOf(box).trim() && "saved";
    const shown = box.querySelector(".state");
    if (shown.dataset.state === state) continue;
    shown.dataset.state = state;
    shown.textContent = state && words(state);
  }
  tell(form, "savestate", { state: unsent.size || inherited.size ? pending : "saved", fault });
}

function unsentFields() {
  const fields = new URLSearchParams({ page: control("page").value, sequence: edits });
  for (const box of unsent.keys()) {
    const name = box.dataset.box;
    fields.set(name, valueOf(box));
    fields.set(`seen-${name}`, control(`seen-${name}`).value);
  }
  return fields;
}

const keepUnsent = () => keep(control("page").value, unsent.size && unsentFields());

function signed(fields) {
  if (control("token")) fields.set("token", control("token").value);
  return fields;
}

function setValue(box, text) {
  const radios = box.querySelectorAll('[type="radio"]');
  for (const radio of radios) radio.checked = text !== "" && radio.value === text;
  if (!radios.length) control(box.dataset.box).value = text;
  tell(box, "boxchange");
}

function follow(box, { text, revision, reading, members, rival }) {
  const rivals = box.querySelector(".rivals");
  if ((rivals.dataset.shown ?? rivals.innerHTML) !== rival) {
    rivals.innerHTML = rivals.dataset.shown = rival; // the server has escaped it
    if (rival) announce(rivals.querySelector("p").textContent);
  }
  if (unsent.has(box)) return;
  if (valueOf(box).trim() !== text) setValue(box, text);
  control(`seen-${box.dataset.box}`).value = revision;
  if (box.querySelector(".said").dataset.verdict) return;
  const shown = box.querySelector(".reading");
  if (shown.textContent !== reading && box.contains(document.activeElement)) announce(reading);
  shown.textContent = reading;
  shown.classList.toggle("unclear", !members);
  tell(box, "boxread", members);
}

async function send(choice = {}) {
  for (const timer of [pause, longestWait, retry]) clearTimeout(timer);
  longestWait = null;
  await sendLeftovers(form.dataset.save, control("page").value, control("token")?.value);
  const [fields, upTo] = [signed(unsentFields()), edits];
  for (const [name, value] of Object.entries(choice)) fields.set(name, value);
  const reply = await (await post(form.dataset.save, fields)).json();
  inherited.clear();
  for (const [box, edit] of unsent) if (reply.counted && edit <= upTo) unsent.delete(box);
  for (const box of boxes) if (reply.boxes[box.dataset.box]) follow(box, reply.boxes[box.dataset.box]);
  keepUnsent();
  tell(form, "saved", reply);
  return reply;
}

let waiting = null;

// Send what is unsent, and catch up with the server. It gives the reply, or null if there is none.
export function save() {
  waiting ??= inTurn(() => ((waiting = null), send())).catch(() => null);
  return waiting;
}

export const hasUnsent = () => unsent.size > 0;

// Press a button of the form once all is saved. It gives the page that comes back, or null.
export function press({ name, value }) {
  form.ariaBusy = "true";
  const pressing = inTurn(async () => {
    await send();
    const fields = signed(new URLSearchParams(name ? { [name]: value } : {}));
    const before = edits;
    // A first hint has to be worked out, so there is no time limit.
    const page = await parse(await post(form.action, fields, {}));
    for (const box of boxes) {
      const fresh = page.querySelector(`[data-box="${box.dataset.box}"]`);
      const seen = (within) => within.querySelector(`[name="seen-${box.dataset.box}"]`).value;
      if (!fresh || unsent.get(box) > before || seen(page) !== seen(form)) continue;
      box.querySelector(".said").replaceWith(fresh.querySelector(".said"));
      const invalid = fresh.querySelector("[aria-invalid]")?.getAttribute("aria-invalid");
      if (invalid) box.querySelector("input").setAttribute("aria-invalid", invalid);
    }
    return page;
  });
  return pressing.catch(() => null).finally(() => (form.ariaBusy = null));
}

export function replaceFrom(page, id) {
  const [old, fresh] = [byId(id), page.getElementById(id)];
  const focused = old.contains(document.activeElement) && document.activeElement.id;
  old.replaceWith(fresh);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export function edited(box) {
  unsent.set(box, ++edits);
  keepUnsent();
  tell(box, "boxchange");
  showStates();
  const kind = box.matches(".written") ? "written" : "short";
  clearTimeout(pause);
  pause = setTimeout(save, PAUSE[kind]);
  longestWait ??= setTimeout(save, LONGEST_WAIT[kind]);
}

// It does not wait its turn, since the page may be gone by then.
function sendOnLeaving() {
  if (unsent.size) post(form.dataset.save, signed(unsentFields()), { keepalive: true }).catch(() => {});
}

// `act` is given each button that is pressed, but for those that choose between two answers.
export function startSaving(act) {
  form.addEventListener("input", ({ target }) => target.closest("[data-box]") && edited(target.closest("[data-box]")));
  form.addEventListener("change", () => unsent.size && save());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const button = event.submitter ?? {};
    if (button.name !== "keep" && button.name !== "restore") return act(button);
    controlOf(button.closest("[data-box]")).focus();
    inTurn(() => send({ [button.name]: button.value })).catch(() => {});
  });
  document.addEventListener("visibilitychange", () => (document.hidden ? sendOnLeaving() : save()));
  addEventListener("pagehide", sendOnLeaving);
  addEventListener("pageshow", ({ persisted }) => persisted && save());
  for (const type of ["focus", "online"]) addEventListener(type, save);
  addEventListener("beforeunload", (event) => failures && unsent.size && event.preventDefault());

  // A page from the history is out of date, and on a slow line one can type before this has loaded.
  for (const box of boxes) {
    const changed = (input) => (input.type === "radio" ? input.checked !== input.defaultChecked : input.value !== input.defaultValue);
    if ([...box.querySelectorAll("input, textarea")].some(changed)) edited(box);
  }
  for (const [, text] of leftovers(control("page").value)) {
    const left = new URLSearchParams(text);
    for (const box of boxes.filter((each) => left.has(each.dataset.box) && !unsent.has(each))) {
      setValue(box, left.get(box.dataset.box));
      inherited.add(box);
    }
  }
  showStates();
  save();
}
