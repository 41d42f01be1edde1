// Puts each new book at the top of the list, without a reload.
const { events } = document.currentScript.dataset;
let { lastEventId } = document.currentScript.dataset;
let source, retry;

function add(event) {
  lastEventId = event.lastEventId;
  const row = Object.assign(document.createElement("template"), { innerHTML: event.data }).content;
  const shown = [...document.querySelectorAll(".books a")];
  const address = row.querySelector("a").getAttribute("href");
  if (shown.some((link) => link.getAttribute("href") === address)) return;

  const firstTable = document.querySelector("main template");
  firstTable?.previousElementSibling.remove();
  firstTable?.replaceWith(firstTable.content);
  document.querySelector(".books tbody").prepend(row);
  const count = document.querySelector(".pager data");
  if (count) count.textContent = count.dataset.many.replace("#", (++count.value).toLocaleString(document.documentElement.lang));
}

// A browser has six connections for a site over HTTP/1.1, so a hidden tab gives its own back.
function connect() {
  source?.close();
  clearTimeout(retry);
  if (document.hidden) return;
  source = new EventSource(`${events}?last_event_id=${lastEventId}`);
  source.onmessage = add;
  source.addEventListener("missed", () => location.reload());
  // It tries again by itself, except after an answer such as a proxy's 502.
  source.onerror = () => {
    if (source.readyState === EventSource.CLOSED) retry = setTimeout(connect, 5000);
  };
}

document.addEventListener("visibilitychange", connect);
connect();
