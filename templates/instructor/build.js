// The Build step: a preview that follows the form, rows that can be added, and the gallery's search.

const one = (selector) => document.querySelector(selector);
const form = one("#settings");
if (form) editor();
const source = one("#source");
if (source) {
  const unsaved = () => source.ariaBusy !== "true" && source.text.value !== source.text.defaultValue;
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
}
one("#filter")?.addEventListener("input", filter);

function editor() {
  const [preview, state, dialog] = ["#preview", "#state", "#leaving"].map(one);
  const typed = () => new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
  const [first, savedWords] = [`${typed()}`, state.textContent];
  // Why Save was refused stays until the next edit: the preview knows nothing of an upload.
  let keepsFaults = Boolean(one("[data-fault]:not(:empty)"));
  const isEdited = () => "edited" in form.dataset || `${typed()}` !== first;
  let [sample, wanted, busy, timer, leaving] = [0, 0, false, 0, false];

  function showFaults(faults) {
    for (const place of form.querySelectorAll("[data-fault]")) {
      const fault = faults[place.dataset.fault] ?? "";
      if (place.textContent !== fault) place.textContent = fault;
      const control = document.getElementById(place.dataset.fault);
      if (control?.matches("input, select, textarea")) control.ariaInvalid = fault ? "true" : null;
      if (fault) place.closest("details")?.setAttribute("open", "");
    }
  }

  async function ask(settled) {
    const body = typed();
    body.set("view", one("[name=view]:checked").value);
    body.set("sample", sample);
    if (settled) body.set("settled", "1");
    try {
      const reply = await fetch(form.dataset.preview, { method: "POST", body, headers: { "X-Requested-With": "fetch" } });
      const isJson = reply.headers.get("Content-Type") === "application/json";
      return isJson ? await reply.json() : { faults: { "": reply.status === 403 || reply.ok ? "Load this page again." : await reply.text() } };
    } catch {
      return { faults: { "": "Kingpost has stopped, so nothing can be saved. Start it again." } };
    }
  }

  // A quick draw follows every key, one request at a time. Faults wait for a pause in the typing,
  // and so does the slower draw that is as hard as the class's.
  async function refresh(pause = 0) {
    wanted += 1;
    clearTimeout(timer);
    if (busy) return;
    [busy, preview.ariaBusy] = [true, "true"];
    let reply, asked;
    do {
      asked = wanted;
      reply = await ask(false);
      if (reply.html) await show(reply.html);
    } while (asked !== wanted);
    busy = false;
    if (reply.html) report(reply);
    timer = setTimeout(async () => {
      if (reply.html && !reply.settled) {
        reply = await ask(true);
        if (asked !== wanted) return;
        if (reply.html) await show(reply.html);
      }
      report(reply);
      preview.ariaBusy = null;
    }, pause);
  }

  function report({ faults, html }) {
    if (!keepsFaults) showFaults(faults);
    preview.classList.toggle("stale", !html);
  }

  async function show(html) {
    const next = document.createElement("div");
    next.innerHTML = html;
    await next.querySelector(".leaves img")?.decode().catch(() => {}); // or the page would blink
    preview.replaceChildren(...next.childNodes);
  }

  function changed(event) {
    if (event?.target.type === "file") return;
    state.textContent = isEdited() ? "Not saved yet" : savedWords;
    one("#discard").hidden = !isEdited();
    keepsFaults = false;
    refresh(event?.target.matches("select, [type=checkbox]") ? 0 : 500);
  }

  form.addEventListener("input", changed);
  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-adds]")) addRow(target.closest(".rows"));
    if (!target.matches("[data-clears]")) return;
    const row = target.closest(".row");
    for (const input of row.querySelectorAll("input")) input.value = "";
    row.hidden = true;
    row.parentElement.querySelector("[data-adds]").focus();
    changed();
  });
  one(".views").addEventListener("change", ({ target }) => {
    if (one("[name=view][value=problem]")) sessionStorage.view = target.value;
    refresh();
  });
  one("#another").addEventListener("click", () => {
    sample += 1;
    refresh();
  });

  // Nothing that was typed is dropped without a question.
  form.addEventListener("submit", () => (leaving = true));
  addEventListener("beforeunload", (event) => !leaving && isEdited() && event.preventDefault());
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='/']:not([target])");
    if (!link || !isEdited() || event.ctrlKey || event.metaKey) return;
    if (link.id === "discard") return void (leaving = true);
    event.preventDefault();
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (dialog.returnValue === "save") {
        form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "then", value: link.getAttribute("href") }));
        form.requestSubmit();
      } else if (dialog.returnValue === "discard") {
        leaving = true;
        location.assign(link.href);
      }
    };
    dialog.showModal();
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });

  one(`[name=view][value="${sessionStorage.view}"]`)?.setAttribute("checked", "");
  one("[data-fault]:not(:empty)")?.scrollIntoView({ block: "center" });
  refresh();
}

function addRow(rows) {
  let row = rows.querySelector(".spare");
  if (!row) {
    const all = rows.querySelectorAll(".row");
    row = all[all.length - 1].cloneNode(true);
    for (const input of row.querySelectorAll("input")) {
      input.name = input.name.replace(/\.\d+\./, `.${all.length}.`);
      input.value = "";
    }
    all[all.length - 1].after(row);
  }
  row.hidden = false;
  row.classList.remove("spare");
  row.querySelector("input").focus();
}

function filter({ target }) {
  const words = target.value.toLowerCase().split(/\s+/);
  for (const item of document.querySelectorAll(".gallery li")) {
    const text = `${item.dataset.words} ${item.textContent}`.toLowerCase();
    item.hidden = !words.every((word) => text.includes(word));
  }
  one("#nothing").textContent = one(".gallery li:not([hidden])") ? "" : "No family matches.";
}
