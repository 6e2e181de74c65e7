// What each field weighed: for one pair as a waterfall, and for the whole run as a table.

const FALL = { top: 16, bottom: 126, height: 146, label: 11 };

const signedBits = (bits) => `${bits < 0 ? "−" : "+"}${Math.abs(bits).toFixed(1)}`;
const bitsOf = (chance) => Math.log2(chance / (1 - chance));
const direction = (bits) => (bits < 0 ? "points against" : "points");

function drawTable(className, headings, rows) {
  const cells = (tag, row) => element("tr", {}, row.map((cell) => element(tag, {}, cell)));
  const head = element("thead", {}, cells("th", headings));
  return element("table", { class: className }, head, element("tbody", {}, rows.map((row) => cells("td", row))));
}

// Each step starts where the one before it ended. The last bar is their sum.
function stepsOf(fields) {
  let total = 0;
  const steps = [["prior", report.weights.priorBits], ...fields.map((each) => [each.column, each.bits])].map(
    ([label, bits]) => ({ label, bits, from: total, to: (total += bits) }),
  );
  return [...steps, { label: "total", bits: total, from: 0, to: total }];
}

function drawWaterfall(fields) {
  const steps = stepsOf(fields);
  const threshold = bitsOf(Math.min(report.threshold, 1 - 1e-9));
  const levels = [0, threshold, ...steps.map((step) => step.to)];
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const y = (bits) => FALL.bottom - ((FALL.bottom - FALL.top) * (bits - least)) / (most - least || 1);
  const x = (place) => `${(100 * place) / steps.length}%`;
  const line = (kind, bits, from, to) => shape("line", { class: kind, x1: x(from), x2: x(to), y1: y(bits), y2: y(bits) });
  const parts = steps.flatMap(({ label, bits, from, to }, at) => {
    const top = y(Math.max(from, to));
    const box = { x: x(at + 0.2), width: x(0.6), y: top, height: Math.max(1, y(Math.min(from, to)) - top) };
    const middle = { x: x(at + 0.5), "text-anchor": "middle" };
    const letters = [...label];
    const cut = letters.length > FALL.label ? `${letters.slice(0, FALL.label - 1).join("")}…` : label;
    return [
      at < steps.length - 1 && line("rule", to, at + 0.8, at + 1.2),
      shape("rect", { class: direction(bits), ...box }, shape("title", {}, `${label}: ${signedBits(bits)} bits`)),
      shape("text", { ...middle, y: top - 4 }, signedBits(bits)),
      shape("text", { ...middle, y: FALL.height - 4 }, cut),
    ];
  });
  const label = `Weights in bits: ${steps.map((step) => `${step.label} ${signedBits(step.bits)}`).join(", ")}`;
  const rules = [line("rule", 0, 0, steps.length), line("threshold", threshold, 0, steps.length)];
  return shape("svg", { class: "waterfall", role: "img", "aria-label": label, height: FALL.height }, rules, parts);
}

function drawEvidence({ fields, score }) {
  if (!fields.length) return null;
  const rows = fields.map(({ column, values, level, bits }) => [
    isolated(column),
    ...values.map((value) => value && isolated(value)),
    note(level ?? "missing"),
    element("span", { class: direction(bits) }, level && signedBits(bits)),
  ]);
  const alone = 1 / (1 + 2 ** -stepsOf(fields).at(-1).bits);
  const remark =
    Math.abs(alone - score) > 0.005 &&
    element("p", { class: "note" }, `Alone, the two rows score ${alone.toFixed(3)}. Their persons’ other rows count too.`);
  const table = drawTable("fields", ["Column", "First", "Second", "Agreement", "Bits"], rows);
  return element("div", { class: "evidence" }, table, drawWaterfall(fields), remark);
}

function showWeights() {
  if (!report.weights) return;
  const { priorBits, fields } = report.weights;
  byId("learned").hidden = false;
  byId("prior").textContent =
    `Before any column is seen, two rows are one person in 1 of ${number(Math.round(1 + 2 ** -priorBits))} cases,` +
    ` which is ${signedBits(priorBits)} bits. A rare value weighs more than is usual, and a common one less.`;
  for (const { column, kind, levels } of fields) {
    const rows = levels.map(([label, share, bits]) => [
      label,
      `${(100 * share).toFixed(1)}%`,
      bits !== null && element("span", { class: direction(bits) }, signedBits(bits)),
    ]);
    const title = element("h3", {}, isolated(column), " ", note(kind));
    byId("weights").append(element("div", {}, title, drawTable("levels", ["Agreement", "Of matches", "Usual bits"], rows)));
  }
}
