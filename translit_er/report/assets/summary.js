// The title and the run's counts.

function dedupeCounts({ rows_read, rows_without_name, persons }) {
  return [
    [rows_read, plural(rows_read, "row")],
    [report.nameCount, plural(report.nameCount, "distinct name")],
    [persons, plural(persons, "person")],
    rows_without_name && [rows_without_name, `${plural(rows_without_name, "row")} without a usable name`],
  ];
}

function linkCounts({ left_rows, right_rows, rows_matched, links }) {
  return [
    [left_rows, plural(left_rows, "left row")],
    [right_rows, plural(right_rows, "right row")],
    [rows_matched, `${plural(rows_matched, "left row")} matched`],
    [links, plural(links, "link")],
  ];
}

function ingestCounts(summary) {
  return Object.entries(summary).map(([key, count]) => {
    const [, thing, fate] = key.match(/^(row|name|person|doubt)s_(.*)/) ?? [];
    const isShown = thing && (count || key === "rows_read");
    return isShown && [count, `${plural(count, thing)} ${fate.replace("_", " ")}`];
  });
}

function stateOfRun({ dry_run, run_id }) {
  if (dry_run) return "Dry run: nothing was written, and the ids of new persons are not final.";
  return run_id ? `Run ${run_id} of the store.` : "Nothing changed in the store.";
}

function showSummary() {
  const { summary, source } = report;
  const [work, countsOf] = {
    ingest: ["Ingest", ingestCounts],
    link: ["Link", linkCounts],
    dedupe: ["Deduplication", dedupeCounts],
  }[summary.kind];
  document.title = source ? `${work} of ${source}` : work;
  byId("title").append(...(source ? [`${work} of `, isolated(source)] : [work]));
  byId("subtitle").append(isIngest ? `${stateOfRun(summary)} ` : "", `Threshold ${short(report.threshold)}.`);
  const doubts = sum(Object.values(report.pairCounts));
  const counts = [...countsOf(summary), [doubts, plural(doubts, "doubtful pair")]];
  for (const [count, label] of counts.filter(Boolean)) {
    byId("summary").append(element("div", {}, element("dt", {}, label), element("dd", {}, number(count))));
  }
}
