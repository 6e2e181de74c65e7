// The page of a screening: its counts, its lists, and a card for each alert.

const ALERTS_PER_PAGE = 20;
const VERDICTS = { same: "Same person", different: "Different: clear" };
const VERDICT_OF_KEY = { s: "same", d: "different" };

function showSummary() {
  const { summary, source } = report;
  document.title = `Screening of ${source}`;
  byId("title").append("Screening of ", isolated(source));
  const counts = [
    [summary.customers, plural(summary.customers, "customer")],
    [summary.customers_alerted, "with an alert"],
    [summary.alerts, plural(summary.alerts, "alert")],
    summary.alerts_cleared && [summary.alerts_cleared, "more cleared earlier"],
    summary.alerts_reopened && [summary.alerts_reopened, "reopened by a change"],
    summary.customers_without_name && [summary.customers_without_name, "not screened, for want of a name"],
  ];
  for (const [count, label] of counts.filter(Boolean)) {
    byId("summary").append(element("div", {}, element("dt", {}, label), element("dd", {}, number(count))));
  }
  byId("subtitle").textContent =
    `Threshold ${short(summary.threshold)}, translit-er ${summary.version}, model ${summary.model}.`;
  for (const { description, digests } of report.lists) {
    const files = digests.map(([file, digest]) => element("p", { class: "note" }, isolated(`${file}: SHA-256 ${digest}`)));
    byId("lists").append(element("p", {}, isolated(description)), ...files);
  }
}

function drawSide(label, name, ...facts) {
  const notes = facts.map((fact) => isolated(fact, { class: "note" }));
  return element("div", { class: "side" }, note(label), isolated(name, { class: "name" }), notes);
}

// Each piece stands apart, so that a name which runs right to left cannot turn the sentence around it.
function drawReasons({ reasons }) {
  const pieces = reasons.split(/(?<=[.:,] )|(" | "| for )/).filter(Boolean);
  return element("p", { class: "reasons" }, pieces.map((piece) => isolated(piece, { dir: "ltr" })));
}

function drawChoice(card, alert) {
  const verdictNow = () => work.given[alert.fingerprint]?.verdict;
  const buttons = Object.entries(VERDICTS).map(([verdict, label]) =>
    button(label, () => choose(verdictNow() === verdict ? null : verdict), { value: verdict }),
  );
  function showChoice() {
    for (const each of buttons) each.setAttribute("aria-pressed", each.value === verdictNow());
  }
  function choose(verdict) {
    const isTaken = decide(alert, verdict);
    showChoice();
    return isTaken;
  }
  card.addEventListener("keydown", (event) => {
    const verdict = VERDICT_OF_KEY[event.key.toLowerCase()];
    if (!verdict || event.target.matches("input") || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
    event.preventDefault();
    if (choose(verdict)) alertPager.focusAfter(card);
  });
  showChoice();
  return element("div", { class: "choice", role: "group", "aria-label": "Verdict" }, buttons);
}

function drawNote({ fingerprint }) {
  const input = element("input", { class: "why", dir: "auto", "aria-label": "Why", placeholder: "Why? For the record" });
  input.value = work.notes[fingerprint] ?? "";
  input.addEventListener("input", () => {
    work.notes[fingerprint] = input.value.trim();
    keepWork();
  });
  return input;
}

function drawAlert(alert) {
  const label = `${alert.left_name} and ${alert.right_name}`;
  const card = element("article", { class: "pair alert", tabindex: -1, "aria-label": label });
  const score = element("strong", { class: "score", title: "Score" }, alert.score.toFixed(4));
  return filled(card, {}, [
    element("header", {}, score, alert.left_id ? drawChoice(card, alert) : note("Without an id, it cannot be cleared. See --id.")),
    drawSide("Customer", alert.left_name, alert.left_id ?? `row ${alert.left_row}`),
    drawSide("Listed", alert.right_name, alert.right_id, alert.right_list),
    drawReasons(alert),
    alert.left_id && drawNote(alert),
  ]);
}

const alertPager = new Pager(byId("alerts"), byId("alert-pages"), ALERTS_PER_PAGE, drawAlert);
const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function showAlerts() {
  const words = plain(byId("search").value).split(/\s+/);
  const isOpen = (alert) => !byId("open-only").checked || !work.given[alert.fingerprint];
  const found = report.alerts.filter((alert) => {
    const text = plain([alert.left_id, alert.right_id, alert.reasons].join(" "));
    return isOpen(alert) && words.every((word) => text.includes(word));
  });
  const { alerts } = report.summary;
  const held = `The page holds the ${number(report.alerts.length)} highest of ${number(alerts)}. The file of alerts has all.`;
  const sentences = [alerts ? `${counted(found.length, "alert")}, the highest score first.` : "There are none."];
  byId("found").textContent = [...sentences, report.alerts.length < alerts ? held : ""].join(" ").trim();
  alertPager.show(found);
}

showSummary();
restoreWork();
showAlerts();
byId("search").addEventListener("input", showAlerts);
byId("open-only").addEventListener("change", showAlerts);
