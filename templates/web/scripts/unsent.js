// Answers that the server has not yet acknowledged. They are kept in the browser, each page's under
// a key of its own, so that a reload, a crash or a closed tab does not lose them.

const PATIENCE = 10000; // ms, for any one request

export const byId = (id) => document.getElementById(id);
export const words = (name, value) => byId("announcer").dataset[name].replace("{}", () => value);
export const parse = async (reply) => new DOMParser().parseFromString(await reply.text(), "text/html");

export function announce(text) {
  byId("announcer").replaceChildren(text); // a new node, so that the same words are said again
}

// A fault that the server has put into words. Any other means that it was not reached.
export class Refusal extends Error {}

export async function post(address, body, options = { signal: AbortSignal.timeout(PATIENCE) }) {
  const reply = await fetch(address, { method: "POST", body, ...options });
  if (reply.ok) return reply;
  const message = (await parse(reply)).getElementById("message")?.textContent;
  if (!message && reply.status > 500) throw new Error("a proxy cannot reach the server");
  throw new Refusal(message ?? words("refused", reply.status));
}

// A browser may refuse storage, or have none left. The page then still retries from memory.
function stored(action, otherwise) {
  try {
    return action(localStorage);
  } catch {
    return otherwise;
  }
}

const start = () => `kingpost ${document.querySelector("[data-owner]").dataset.owner} `;

export function keep(page, fields) {
  const key = start() + page;
  if (fields) fields.set("kept", Date.now());
  stored((storage) => (fields ? storage.setItem(key, fields) : storage.removeItem(key)));
}

// What other pages of this student left, the oldest first: each a key and a request's text.
export function leftovers(page) {
  const isLeft = ([key]) => key.startsWith(start()) && key !== start() + page;
  const time = ([, text]) => new URLSearchParams(text).get("kept");
  const all = stored((storage) => Object.entries(storage), []);
  return all.filter(isLeft).sort((one, other) => time(one) - time(other));
}

// Send what other pages left. The server takes each as that page's own request, so one that is
// still open, or that had been acknowledged after all, is not overwritten.
export async function sendLeftovers(address, page, token) {
  let reply;
  for (const [key, text] of leftovers(page)) {
    const fields = new URLSearchParams(text);
    if (token) fields.set("token", token);
    try {
      reply = await (await post(address, fields)).json();
    } catch (error) {
      if (error instanceof Refusal) continue; // it must not hold up this page's own answers
      throw error;
    }
    // What came too late stays here, in case the student is given more time.
    if (reply.counted) stored((storage) => storage.getItem(key) === text && storage.removeItem(key));
  }
  return reply;
}
