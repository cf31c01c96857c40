// What every instructor's page shares: drop zones, forms that ask or send once, and parts that update.

function refusal(input) {
  const files = [...input.files];
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (files.length > input.dataset.files) return `Send at most ${input.dataset.files} at a time.`;
  if (size > input.dataset.megabytes * 1e6) return `That is larger than the limit of ${input.dataset.megabytes} MB.`;
  return "";
}

// The input covers its zone, so the browser itself takes a drop.
document.addEventListener("change", ({ target }) => {
  const zone = target.closest(".drop");
  if (zone) {
    const fault = refusal(target);
    if (fault) target.value = "";
    zone.classList.toggle("refused", Boolean(fault));
    zone.querySelector(".dropped").textContent = fault || [...target.files].map((file) => file.name).join(", ");
    if (!target.files.length) return;
  }
  if (target.matches("[data-sends]")) target.form.requestSubmit();
});
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    const zone = event.target.closest?.(".drop");
    zone?.classList.toggle("over", name === "dragover");
    // A file that misses the zone would otherwise replace the page.
    if (!zone && event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}

// On the window, so that a page's own script has had its say.
addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  const question = event.submitter?.dataset.confirm;
  if (form.ariaBusy === "true" || (question && !confirm(question))) return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 3000); // a download leaves the page in place
});

document.addEventListener("click", async ({ target }) => {
  if (!target.dataset.copies) return;
  await navigator.clipboard.writeText(document.querySelector(target.dataset.copies).textContent);
  target.textContent = "Copied";
});

// An exam's time zone is most likely the instructor's own.
const zone = document.querySelector("select#timezone");
const ownZone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zone && !zone.value && [...zone.options].some((option) => option.value === ownZone)) zone.value = ownZone;

// A part that follows the server stands still while the keyboard is in it.
for (const part of document.querySelectorAll("[data-follows]")) {
  setInterval(async () => {
    if (document.hidden || part.querySelector(":focus-visible")) return;
    const reply = await fetch(part.dataset.follows, { headers: { "X-Requested-With": "fetch" } }).catch(() => null);
    if (!reply?.ok) return void (part.lastElementChild.textContent = "This is no longer up to date: Kingpost does not answer.");
    const next = Object.assign(document.createElement("div"), { innerHTML: await reply.text() });
    const top = part.querySelector(".scroll")?.scrollTop;
    // Only what has changed is replaced, or a click or a selection in it would be lost.
    for (const [index, child] of [...next.children].entries()) {
      if (!part.children[index].isEqualNode(child)) part.children[index].replaceWith(child);
    }
    part.querySelector(".scroll")?.scrollTo({ top });
  }, 5000);
}

const job = document.querySelector("#job");
while (job) {
  await new Promise((wake) => setTimeout(wake, 300));
  const [bar, stage] = [job.querySelector("progress"), job.querySelector("#stage")];
  const state = await fetch(job.dataset.progress).then((reply) => reply.json()).catch(() => null);
  if (!state) {
    stage.textContent = "Kingpost has stopped. Start it again, and run this again.";
  } else if (!state.running) {
    location.replace(location.href);
    break;
  } else if (state.total) {
    Object.assign(bar, { max: state.total, value: state.done });
    stage.textContent = `${state.stage}: ${state.done} of ${state.total}`;
  }
}
