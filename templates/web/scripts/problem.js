// A practice problem's checks, hints and solution, without a reload. All judging is the server's.

import "./scrolling.js";
import { announce, byId, words } from "./unsent.js";
import { boxes, form, press, replaceFrom, startSaving, valueOf } from "./saving.js";
import { announceVerdicts, enhanceBoxes } from "./boxes.js";

function warn(text) {
  Object.assign(byId("summary"), { className: "summary fault", textContent: text });
}

function goTo(element, block) {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block });
}

async function act(button) {
  if (!button.name && boxes.every((box) => !valueOf(box).trim())) {
    form.querySelector(".answer input").focus();
    warn(words("unanswered"));
    return announce(words("unanswered"));
  }
  const page = await press(button);
  if (!page) return byId("fault").scrollIntoView({ block: "nearest" });
  for (const id of ["summary", "checking", "hints", "helping", "solution"]) replaceFrom(page, id);
  if (button.name === "solution") {
    goTo(byId("solution"), "start");
  } else if (button.name === "hint") {
    byId("helping").scrollIntoView({ block: "nearest" });
    goTo(byId("hints").lastElementChild, "nearest");
  } else {
    announceVerdicts(byId("summary").textContent, form);
  }
}

form.addEventListener("boxchange", () => (byId("summary").textContent = ""));
form.addEventListener("savestate", ({ detail }) => (byId("fault").textContent = detail.fault));
enhanceBoxes();
startSaving(act);

byId("copy").hidden = !navigator.clipboard;
byId("copy").addEventListener("click", async ({ target }) => {
  const copying = navigator.clipboard.writeText(byId("link").href);
  target.textContent = await copying.then(() => words("copied"), () => words("notCopied"));
  announce(target.textContent);
});
