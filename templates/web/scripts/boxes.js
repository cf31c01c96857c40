// Other ways to fill a box: members that are clicked in the figure, and buttons for T and C.
// Both only edit its text, of which the server is the one reader.

import { announce, words } from "./unsent.js";
import { boxes, edited, save } from "./saving.js";

function unmark(box) {
  box.querySelector(".said").dataset.verdict = "";
  box.querySelector(".verdict").textContent = "";
  box.querySelector("input")?.removeAttribute("aria-invalid");
}

export function announceVerdicts(summary, within) {
  const faults = [...within.querySelectorAll(".said")]
    .filter((said) => !["", "correct"].includes(said.dataset.verdict))
    .map((said) => `${said.closest("[data-box]").querySelector("input").ariaLabel ?? ""}: ${said.innerText}`);
  announce([summary, ...faults].join(" "));
}

function addSenses(box) {
  const [input, buttons] = [box.querySelector("input"), [...box.querySelectorAll(".sense")]];
  const ending = new RegExp(`\\s*(?<!\\p{L})\\(?([${buttons.map((each) => each.value).join("")}])\\)?\\s*$`, "iu");
  const sense = () => input.value.match(ending)?.[1].toUpperCase();
  const show = () => buttons.forEach((button) => (button.ariaPressed = String(sense() === button.value)));
  for (const button of buttons) {
    button.hidden = false;
    button.addEventListener("mousedown", (event) => event.preventDefault()); // the keyboard stays up
    button.addEventListener("click", () => {
      const [rest, again] = [input.value.replace(ending, "").trim(), sense() === button.value];
      input.value = again ? rest : `${rest} ${button.value}`;
      if (!rest) input.focus(), input.setSelectionRange(0, 0);
      edited(box);
    });
  }
  box.addEventListener("boxchange", show);
  show();
}

function makeClickable(figure, within) {
  const svg = figure.querySelector("svg");
  const list = within.querySelector("[data-members]");
  const boxOf = (line) => within.querySelector(`input[data-member="${CSS.escape(line.dataset.member)}"]`);
  const members = [...(svg?.querySelectorAll("[data-member]") ?? [])].filter((line) => list || boxOf(line));
  if (!members.length) return;
  let named = list?.dataset.members.split(" ").filter(Boolean); // null: it cannot be read
  let read = list?.value; // the text that `named` is true of
  let clicks = Promise.resolve();

  const showPicked = () => members.forEach((line) => (line.ariaChecked = String(named.includes(line.dataset.member))));
  const tabStop = (on) => members.forEach((line) => (line.tabIndex = line === on ? 0 : -1));

  async function toggle(name) {
    if (list.value !== read || (list.value && !named?.length)) await save();
    // Text that cannot be read, or not just now, is still the student's.
    const kept = list.value === read && named ? named : list.value.split(",").map((each) => each.trim()).filter(Boolean);
    const rest = kept.filter((other) => other !== name);
    named = rest.length < kept.length ? rest : [...kept, name];
    read = list.value = named.join(", ");
    showPicked();
    edited(list.closest("[data-box]"));
  }

  function pick(line) {
    tabStop(line);
    if (list) clicks = clicks.then(() => toggle(line.dataset.member));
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
      pick(event.target);
    } else {
      return;
    }
    event.preventDefault();
  }

  svg.setAttribute("role", "group"); // an image's parts are hidden from screen readers
  svg.querySelector("g").ariaHidden = "true";
  for (const line of members) {
    line.setAttribute("role", list ? "checkbox" : "button");
    line.ariaLabel = words(list ? "memberToPick" : "memberToAnswer", line.dataset.member);
    line.addEventListener("click", () => pick(line));
    line.addEventListener("keydown", onKey);
    for (const type of list ? [] : ["focus", "blur"]) {
      boxOf(line).addEventListener(type, () => line.classList.toggle("current", type === "focus"));
    }
  }
  tabStop(members[0]);
  figure.querySelector("figcaption").hidden = false;
  if (!list) return;
  showPicked();
  list.closest("[data-box]").addEventListener("boxread", ({ detail }) => {
    [named, read] = [detail, list.value];
    if (named) showPicked();
  });
}

export function enhanceBoxes() {
  for (const box of boxes) {
    box.addEventListener("boxchange", () => unmark(box));
    if (box.querySelector(".sense")) addSenses(box);
  }
  for (const figure of document.querySelectorAll(".figure")) makeClickable(figure, figure.closest(".desk"));
}
