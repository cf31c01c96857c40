// Keys for the marking pages. Every form also works without this.
// data-key names the key that presses or focuses an element, data-presses the button that Enter or a
// click on it presses, and data-fills the boxes that a click fills.

const one = (selector) => document.querySelector(selector);
const isBox = (element) => element.matches("input:not([type=checkbox]), select, textarea");

function actionOf({ key, code, ctrlKey, metaKey, altKey, shiftKey, target }) {
  if (ctrlKey || metaKey) {
    // While there is typing to take back, the key does that as usual.
    const typed = target instanceof HTMLInputElement && target.value !== target.defaultValue;
    const undo = one("#undo button");
    return key === "z" && !shiftKey && !typed && undo ? () => undo.click() : null;
  }
  if (isBox(target)) {
    // Enter in a box would otherwise press the form's first button, whatever was typed.
    if (key === "Enter" && target.dataset.presses) return () => one(`#${target.dataset.presses}`).click();
    if (key.length === 1 && !altKey) return null;
  }
  const name = altKey ? `Alt+${code.replace(/Digit|Key/, "")}` : key.length === 1 ? key.toLowerCase() : key;
  const element = one(`[data-key="${CSS.escape(name)}"]`);
  if (!element) return null;
  return isBox(element) ? () => (element.focus(), element.select()) : () => element.click();
}

document.addEventListener("keydown", (event) => {
  const action = actionOf(event);
  // A key that is held down must not run on through answers that nobody has looked at.
  if (action || (event.repeat && event.key === "Enter")) event.preventDefault();
  if (action && !event.repeat) action();
});

for (const button of document.querySelectorAll("[data-fills]")) {
  button.addEventListener("click", () => {
    for (const [name, value] of Object.entries(JSON.parse(button.dataset.fills))) {
      button.form.elements[name].value = value;
    }
    if (button.dataset.presses) one(`#${button.dataset.presses}`).click();
    else one("#points").focus();
  });
}

// Nothing is marked before its picture is on the screen.
one("#deciding")?.addEventListener("submit", (event) => {
  if ([...event.target.querySelectorAll("img")].some((picture) => !picture.complete)) event.preventDefault();
});

// On a narrow screen the choices stand under what they are about, which must be seen first.
const first = one("#deciding [autofocus]");
if (first) {
  first.focus({ preventScroll: true });
  if (isBox(first)) first.select();
  scrollTo(0, 0);
}

const student = one("#student[list]");
function sayWho() {
  const found = [...student.list.options].find((option) => option.value === student.value.trim());
  one("#named").textContent = found ? `On the roster: ${found.text || found.value}` : "Type an id or a name from the roster.";
}
student?.addEventListener("input", sayWho);
if (student) sayWho();
