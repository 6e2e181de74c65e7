// Draws how two names align: a block for each pair of words, and in it a column for each pair of n-grams.

const TINTS = 4;
const BEARER_OF_MARKS = "\u25cc";

const tint = (at) => `tint-${at % TINTS}`;

function drawPoints(points) {
  const text = `${points < 0 ? "−" : "+"}${Math.abs(points).toFixed(1)}`;
  return element("span", { class: points < 0 ? "points against" : "points", title: "Points" }, text);
}

// The word as it is written, joined and in its own direction, with each n-gram in its column's tint.
function tintedWord(word, grams) {
  let rest = word;
  const parts = grams.map((gram, at) => {
    const letters = gram.replace(BEARER_OF_MARKS, "");
    const start = rest.indexOf(letters);
    if (start < 0) return [];
    const skipped = rest.slice(0, start);
    rest = rest.slice(start + letters.length);
    return [skipped, element("span", { class: tint(at) }, letters)];
  });
  return element("bdi", {}, ...parts, rest);
}

function drawColumn([a, b, cost], at) {
  const gram = (text) => (text ? isolated(text) : note("–"));
  return element(
    "div",
    { class: "column" },
    element("div", { class: `grams ${tint(at)}` }, gram(a), gram(b)),
    cost !== undefined && note(cost.toFixed(1)),
  );
}

function drawWords({ words, isRightToLeft, points, notes, steps }) {
  const isMixed = isRightToLeft[0] !== isRightToLeft[1];
  const [a, b] = words.map((word, side) =>
    isMixed ? tintedWord(word, steps.map((step) => step[side])) : isolated(word),
  );
  const columns = steps.length ? steps : [words];
  const spoken = columns.map(([left, right]) => `${left || "nothing"} with ${right || "nothing"}`).join(", ");
  const direction = isRightToLeft.every(Boolean) ? "rtl" : "ltr";
  return element(
    "figure",
    {},
    element("figcaption", {}, a, note(" = "), b, " ", drawPoints(points)),
    element("div", { class: "columns", dir: direction, role: "img", "aria-label": spoken }, columns.map(drawColumn)),
    notes.length && note(notes.join("; ")),
  );
}

function drawUnpaired([word, points], side) {
  return element(
    "figure",
    {},
    element("figcaption", {}, isolated(word), " ", drawPoints(points)),
    note(`only in the ${side ? "second" : "first"} name`),
  );
}

function drawAlignment({ paired, unpaired, notes }) {
  const leftOver = unpaired.flatMap((words, side) => words.map((word) => drawUnpaired(word, side)));
  return [
    element("div", { class: "alignment" }, paired.map(drawWords), leftOver),
    notes.length && element("p", { class: "note" }, notes.join("; ")),
  ];
}
