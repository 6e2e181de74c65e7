// The decisions on alerts: kept across reloads, and saved as a file for `screen --decisions`.

const STORAGE_KEY = `translit-er decisions ${report.identity}`;
const DECISIONS_FILE = "decisions.csv";
const LIKE_A_FORMULA = new RegExp(report.likeAFormula);

// By the alert's fingerprint: its verdict, reviewer and time in `given`, and its note in `notes`.
const work = { reviewer: "", given: {}, notes: {}, saved: "" };

function newDecisions() {
  const alerts = new Map(report.alerts.map((alert) => [alert.fingerprint, alert]));
  return Object.entries(work.given).map(([key, given]) => ({ ...alerts.get(key), ...given, note: work.notes[key] ?? "" }));
}

const stateOfWork = () => JSON.stringify(Object.entries(work.given).map(([key, given]) => [key, given, work.notes[key]]));
const isUnsaved = () => Object.keys(work.given).length > 0 && stateOfWork() !== work.saved;

function keepWork() {
  withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify(work)));
  const count = Object.keys(work.given).length;
  const state = isUnsaved() ? "not saved" : "saved";
  byId("decision-count").textContent = count ? `${counted(count, "decision")}, ${state}` : "";
  byId("save").disabled = !count;
}

// Whether it was taken. A decision needs someone who answers for it.
function decide(alert, verdict) {
  if (verdict && !work.reviewer) {
    byId("next-step").textContent = "Enter your name first. It is saved with each decision.";
    byId("reviewer").focus();
    return false;
  }
  const decided = new Date().toISOString().replace(/\.\d+/, "");
  if (verdict) work.given[alert.fingerprint] = { verdict, reviewer: work.reviewer, decided };
  else delete work.given[alert.fingerprint];
  byId("next-step").textContent = "";
  keepWork();
  return true;
}

// The earlier decisions go in too, so that the file can replace the one that the run took.
function saveDecisions() {
  const asText = (cell) => cell.replace(LIKE_A_FORMULA, "'$&");
  const rows = newDecisions().map((decision) => report.decisionColumns.map((column) => decision[column]));
  saveCsv(DECISIONS_FILE, [report.decisionColumns, ...report.decisions, ...rows].map((cells) => cells.map(asText)));
  work.saved = stateOfWork();
  keepWork();
  byId("next-step").replaceChildren("Give the next run ", element("code", {}, `--decisions ${DECISIONS_FILE}`));
}

function restoreWork() {
  withStorage((storage) => Object.assign(work, JSON.parse(storage.getItem(STORAGE_KEY))));
  byId("reviewer").value = work.reviewer;
  byId("reviewer").addEventListener("input", (event) => {
    work.reviewer = event.target.value.trim();
    keepWork();
  });
  byId("save").addEventListener("click", saveDecisions);
  warnOnLeaving(isUnsaved);
  keepWork();
}
