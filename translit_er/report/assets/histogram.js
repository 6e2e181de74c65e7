// The histogram. Its x is in percent, so that it fits any width and its text keeps its size.

const PLOT = { top: 20, bottom: 120, height: 140 };

function shape(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function scalesOf({ edges, together, apart }) {
  const powers = [...together, ...apart].filter(Boolean).map(Math.log10);
  const least = powers.length ? Math.floor(Math.min(...powers)) : 0;
  const most = Math.max(least + 1, Math.ceil(Math.max(...powers)));
  // The lowest count needs some height too.
  const share = (count) => (Math.log10(count) - least + 0.3) / (most - least + 0.3);
  return {
    least,
    most,
    x: (score) => (100 * (score - edges[0])) / (1 - edges[0]),
    y: (count) => PLOT.bottom - (PLOT.bottom - PLOT.top) * share(count),
  };
}

function axes({ x, y, least, most }, lowest) {
  const rule = (height) => shape("line", { class: "rule", x1: 0, x2: "100%", y1: height, y2: height });
  const marks = [rule(PLOT.bottom)];
  for (let power = least; power <= most; power++) {
    const count = 10 ** power;
    const label = count.toLocaleString("en", { notation: "compact" });
    marks.push(rule(y(count)), shape("text", { x: -6, y: y(count) + 4, "text-anchor": "end" }, label));
  }
  for (let tenths = Math.ceil(lowest * 10); tenths <= 10; tenths++) {
    const place = { x: `${x(tenths / 10)}%`, y: PLOT.height - 4, "text-anchor": "middle" };
    marks.push(shape("text", place, short(tenths / 10)));
  }
  return marks;
}

function bars({ x, y }, histogram) {
  return histogram.together.flatMap((_, bin) => {
    const [low, high] = histogram.edges.slice(bin);
    const kinds = ["together", "apart"].filter((kind) => histogram[kind][bin]);
    const width = (0.88 * (x(high) - x(low))) / kinds.length;
    return kinds.map((kind, at) => {
      const count = histogram[kind][bin];
      const fate = kind === "together" ? "in one person" : "kept apart";
      const left = x(low) + 0.06 * (x(high) - x(low)) + at * width;
      const box = { x: `${left}%`, width: `${width}%`, y: y(count), height: PLOT.bottom - y(count) };
      const title = `${short(low)} to ${short(high)}: ${counted(count, "pair")} ${fate}`;
      return shape("rect", { class: kind, ...box }, shape("title", {}, title));
    });
  });
}

function thresholdMark({ x }) {
  const place = x(report.threshold);
  const label = { x: `${place}%`, y: 11, "text-anchor": place > 85 ? "end" : place < 15 ? "start" : "middle" };
  return [
    shape("line", { class: "threshold", x1: `${place}%`, x2: `${place}%`, y1: 15, y2: PLOT.bottom + 4 }),
    shape("text", { class: "threshold", ...label }, `threshold ${short(report.threshold)}`),
  ];
}

function showHistogram() {
  const { histogram } = report;
  const { edges, together, apart } = histogram;
  const counts = together.map((count, bin) => count + apart[bin]);
  const under = sum(counts.filter((_, bin) => edges[bin + 1] <= report.threshold));
  const label =
    `Histogram of scores: ${counted(under, "pair")} under the threshold and ${number(sum(counts) - under)}` +
    ` from it up. ${number(sum(together))} are in one person.`;
  const scales = scalesOf(histogram);
  const parts = [axes(scales, edges[0]), bars(scales, histogram), thresholdMark(scales)];
  byId("histogram").append(shape("svg", { role: "img", "aria-label": label, height: PLOT.height }, ...parts));
  const of = report.weights ? "of distinct rows" : "of spellings";
  const what = {
    ingest: `${of}, at least one of them in a new name,`,
    link: "of a left row and one of its best right rows",
    dedupe: `${of}, unequal after folding,`,
  }[report.summary.kind];
  byId("histogram-note").textContent =
    `Counts the ${counted(sum(counts), "compared pair")} ${what} that scored ${short(edges[0])} or more.` +
    " The scale is logarithmic.";
}
