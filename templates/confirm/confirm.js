// Keys for the pages where doubts are confirmed. Every form also works without this.

const one = (selector) => document.querySelector(selector);
const text = one("#text");
const readings = [...document.querySelectorAll(".readings button")];
const senses = text?.form.elements.sense;

function show(reading) {
  const [, number, sense] = (senses && reading.match(/^([^A-Za-z]*?) *([TC])$/)) || [, reading, ""];
  text.value = number;
  if (senses) tick(sense);
  text.select();
  describe();
}

function tick(sense) {
  for (const radio of senses) radio.checked = radio.value === sense;
}

function describe() {
  const whole = `${text.value.trim()} ${senses?.value ?? ""}`.trim();
  for (const button of readings) button.setAttribute("aria-pressed", button.value === whole);
  if (!text.list) return;
  const student = [...text.list.options].find((option) => option.value === whole);
  one("#student").textContent = student ? `On the roster: ${student.text || whole}` : "Nobody on the roster has this id.";
}

function step(by) {
  const now = readings.findIndex((button) => button.getAttribute("aria-pressed") === "true");
  show(readings.at((now < 0 ? Math.min(by, 0) : now + by) % readings.length).value);
}

// Return what a key does here, if anything.
function actionOf({ key, ctrlKey, metaKey, altKey, shiftKey, target }) {
  if (ctrlKey || metaKey) {
    // While there is typing to take back, the key does that as usual.
    const typed = target instanceof HTMLInputElement && target.value !== target.defaultValue;
    if (key === "z" && !shiftKey && !typed) return () => one("#undo").requestSubmit();
  } else if (altKey) {
    return null;
  } else if (key === "Escape" && one("#skip")) {
    return () => one("#skip").click();
  } else if (target === text && readings.length && !text.list && /^Arrow(Up|Down)$/.test(key)) {
    return () => step(key === "ArrowUp" ? -1 : 1);
  } else if (target === text && senses && /^[tc]$/i.test(key) && !/[A-Za-z?]/.test(text.value)) {
    return () => (tick(key.toUpperCase()), describe());
  } else if (/^[1-9]$/.test(key) && one(`[data-key="${key}"]`)) {
    return () => one(`[data-key="${key}"]`).click();
  }
  return null;
}

document.addEventListener("keydown", (event) => {
  const action = actionOf(event);
  // A key that is held down must not run on through answers that nobody has looked at.
  if (action || (event.repeat && event.key === "Enter")) event.preventDefault();
  if (action && !event.repeat) action();
});

// Nothing is accepted before its picture is on the screen, and nothing is sent twice.
let sent = false;
addEventListener("pageshow", () => (sent = false));
document.addEventListener("submit", (event) => {
  const pictures = [...event.target.querySelectorAll("img")];
  const unseen = pictures.some((picture) => !picture.complete || !picture.naturalWidth);
  if (sent || unseen) event.preventDefault();
  else sent = true;
});

if (text) {
  for (const button of readings) button.onclick = () => (text.focus(), show(button.value));
  text.form.addEventListener("input", describe);
  describe();
  text.focus();
  // Typing replaces a number, but adds to a list of members.
  const end = text.value.length;
  text.setSelectionRange(text.dataset.kind === "members" ? end : 0, end);
}
