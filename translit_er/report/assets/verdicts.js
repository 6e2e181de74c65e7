// The verdicts: kept across reloads, and saved as a file for `decide`.

const STORAGE_KEY = `translit-er verdicts ${report.identity}`;
const VERDICTS_FILE = "verdicts.csv";

// By the pair's place in the report, so the browser's storage holds no name.
const verdicts = { given: {}, saved: {} };

const isUnsaved = () =>
  Object.keys(verdicts.given).length > 0 && JSON.stringify(verdicts.given) !== JSON.stringify(verdicts.saved);

function showVerdictCount() {
  const count = Object.keys(verdicts.given).length;
  const state = isUnsaved() ? "not saved" : "saved";
  byId("verdict-count").textContent = count ? `${counted(count, "verdict")}, ${state}` : "";
  byId("save").disabled = !count;
}

function keepVerdicts() {
  withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify(verdicts)));
  showVerdictCount();
}

function setVerdict(place, verdict) {
  if (verdict) verdicts.given[place] = verdict;
  else delete verdicts.given[place];
  keepVerdicts();
}

function saveVerdicts() {
  const rows = Object.entries(verdicts.given).map(([place, verdict]) => [verdict, ...report.pairs[place].cells]);
  saveCsv(VERDICTS_FILE, [report.verdictColumns, ...rows]);
  verdicts.saved = { ...verdicts.given };
  keepVerdicts();
  const isStored = isIngest && !report.summary.dry_run;
  byId("next-step").replaceChildren(
    isStored ? "Now run " : "Ingest the same rows with the same options, and then run ",
    element("code", {}, `translit-er decide ${VERDICTS_FILE} --db STORE`),
  );
}

function restoreVerdicts() {
  withStorage((storage) => Object.assign(verdicts, JSON.parse(storage.getItem(STORAGE_KEY))));
  showVerdictCount();
  byId("save").addEventListener("click", saveVerdicts);
  warnOnLeaving(isUnsaved);
}
