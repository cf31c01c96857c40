// An exam's pages: the clock, homework's checks, and moving on when the server says so.
// The clock here is only shown. The server's decides.

import "./scrolling.js";
import { announce, byId, post, sendLeftovers, words } from "./unsent.js";
import { boxes, controlOf, form, hasUnsent, press, replaceFrom, save, startSaving } from "./saving.js";
import { announceVerdicts, enhanceBoxes } from "./boxes.js";

const ASK_EVERY = 20; // seconds, to hear of an extension or of another device's answers
const LAST = 10; // seconds before the end, in which nothing waits for a pause in the typing
const WARNINGS = [300, 60];
const SHOWN_FROM = 24 * 3600;

const { link, phase, seconds } = document.querySelector("main").dataset;
const now = () => performance.now() / 1000;
let end = seconds ? now() + Number(seconds) : Infinity;
let [asked, before] = [now(), end - now()];

function hear(reply) {
  if (reply.phase !== phase) return location.replace(link);
  [asked, end] = [now(), reply.seconds === null ? Infinity : now() + reply.seconds];
  if (byId("deadline")) byId("deadline").textContent = reply.deadline;
}

// For the pages with no boxes. One that a late answer has outdated is loaded again.
async function ask() {
  try {
    const sent = await sendLeftovers(`${link}/save`);
    if (sent?.counted && phase === "open") return location.reload();
    hear(await (await post(`${link}/save`, new URLSearchParams())).json());
  } catch {
    // It is tried again at the next turn.
  }
}

function showClock(left) {
  const whole = Math.max(Math.ceil(left), 0);
  const [hours, minutes, rest] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const two = (number) => String(number).padStart(2, "0");
  const time = `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(rest)}`;
  byId("clock").hidden = left > SHOWN_FROM;
  byId("clock").textContent = whole ? words("left", time) : words("timeUp");
  byId("clock").classList.toggle("soon", left <= WARNINGS[0]);
  if (WARNINGS.some((at) => before > at && left <= at)) announce(words("left", time));
}

function tick() {
  const left = end - now();
  if (byId("clock")) showClock(left);
  const every = left <= 0 ? (before > 0 ? 0 : 3) : document.hidden ? Infinity : ASK_EVERY;
  if (now() - asked >= every || (left < LAST && left > 0 && hasUnsent())) {
    asked = now();
    form ? save() : ask();
  }
  before = left;
}

async function act(button) {
  if (button.name === "check") {
    const page = await press(button);
    if (!page) return;
    if (!page.getElementById("work")) return location.replace(link);
    replaceFrom(page, `checking-${button.value}`);
    announceVerdicts(byId(`checks-${button.value}`).textContent, byId(`answers-${button.value}`));
  } else if ((await save()) && button.name === "review") {
    location.assign(`${link}?review`);
  }
}

// Enter goes on to the next box, and never spends a check or hands in.
function onEnter(event) {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
  event.preventDefault();
  const box = event.target.closest("[data-box]");
  const next = box && boxes[boxes.indexOf(box) + 1];
  if (next) controlOf(next).focus();
  save();
}

if (form) {
  byId("save").hidden = true;
  form.addEventListener("keydown", onEnter);
  form.addEventListener("saved", ({ detail }) => hear(detail));
  form.addEventListener("savestate", ({ detail: { state, fault } }) => {
    byId("saving").dataset.state = state;
    byId("saving").textContent = words(state === "saved" ? "allSaved" : state);
    byId("fault").textContent = fault;
  });
  enhanceBoxes();
  startSaving(act);
} else {
  addEventListener("pageshow", ask);
}
if (phase !== "closed" && phase !== "handed_in") {
  tick();
  setInterval(tick, 250);
}
