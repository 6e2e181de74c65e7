// The doubtful pairs and their buttons.

const PAIRS_PER_PAGE = 10;
const VERDICT_OF_KEY = { s: "same", d: "different" };

const MEANINGS = {
  "weak link": `Merged by a score under ${short(report.lowestStrong)}, the weakest first.`,
  "fits two persons": "The first name fits another person about as well, and those two cannot be one.",
  "other names disagree": "The two names match, but their persons’ other names do not.",
  "other values disagree": "The two names match, but their persons differ in a column that must agree.",
  "near the threshold": "The two persons’ best score is too near the threshold to be sure of.",
  "only part of a name": "The first is a part of the second, which its document lacks. It may mean someone else.",
  "too many similar names": "Not all names like the first were compared. The second is the best that was.",
};

const MEANINGS_IN_A_LINK = {
  "weak link": `Linked by a score under ${short(report.lowestStrong)}, the weakest first.`,
  "fits two persons": "This right row matches too, but the limit left it out.",
  "near the threshold": "The left row has no match, and this one came near.",
};
const STATES = isLink ? ["not linked", "linked"] : ["apart now", "merged now"];

const WARNINGS = { "other values disagree": "“Same” would join the two persons in spite of their values." };

function drawSide(side, hand) {
  const isListed = !isLink && persons.some((person) => person.id === side.person);
  const label = isLink ? `${hand} row ${side.id}` : `#${side.person}`;
  const link = { class: "link", "aria-label": `Show person ${side.person}` };
  return element(
    "div",
    { class: "side" },
    isolated(side.name, { class: "name" }),
    side.values && isolated(side.values, { class: "note" }),
    side.isNew && element("span", { class: "tag" }, "new"),
    isListed ? button(label, () => showPerson(side.person), link) : note(label),
  );
}

function drawOtherNames({ others, moreOthers }) {
  const names = others.flatMap(([name, values], at) => [
    at ? " · " : "also ",
    isolated(name),
    values && " ",
    values && isolated(`(${values})`),
  ]);
  return others.length && element("p", { class: "note" }, names, moreOthers && ` and ${number(moreOthers)} more`);
}

// The two buttons of a card, which also answers to their keys.
function drawChoice(card, place) {
  const buttons = Object.entries({ same: "Same", different: "Different" }).map(([verdict, label]) =>
    button(label, () => choose(verdicts.given[place] === verdict ? null : verdict), { value: verdict }),
  );
  function showChoice() {
    for (const each of buttons) each.setAttribute("aria-pressed", each.value === verdicts.given[place]);
  }
  function choose(verdict) {
    setVerdict(place, verdict);
    showChoice();
  }
  card.addEventListener("keydown", (event) => {
    const verdict = VERDICT_OF_KEY[event.key.toLowerCase()];
    if (!verdict || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
    choose(verdict);
    pairPager.focusAfter(card);
  });
  showChoice();
  return element("div", { class: "choice", role: "group", "aria-label": "Verdict" }, buttons);
}

function drawPair(place) {
  const pair = report.pairs[place];
  const [a, b] = pair.sides;
  const isMerged = a.person === b.person;
  const card = element("article", { class: "pair", tabindex: -1, "aria-label": `${a.name} and ${b.name}` });
  const facts = element(
    "header",
    {},
    element("strong", { class: "score", title: "Score" }, pair.score.toFixed(3)),
    element("span", { class: `tag ${isMerged ? "together" : "apart"}` }, STATES[Number(isMerged)]),
    note(pair.reason, pair.isFromEarlierRun && ", from an earlier run"),
    drawChoice(card, place),
  );
  const names = [drawSide(a, "left"), !isMerged && drawOtherNames(a), drawSide(b, "right"), drawOtherNames(b)];
  const warning = WARNINGS[pair.reason] && element("p", { class: "note apart" }, WARNINGS[pair.reason]);
  return filled(card, {}, [facts, names, warning, drawEvidence(pair), drawAlignment(pair)]);
}

const pairPager = new Pager(byId("pairs"), byId("pair-pages"), PAIRS_PER_PAGE, drawPair);

// Without a reason, it shows all.
function showReason(reason) {
  const places = [...report.pairs.keys()].filter((place) => !reason || report.pairs[place].reason === reason);
  const total = reason ? report.pairCounts[reason] : sum(Object.values(report.pairCounts));
  const sentences = [total ? (isLink ? MEANINGS_IN_A_LINK : MEANINGS)[reason] : "There are none."];
  if (places.length < total) {
    sentences.push(`The page holds ${number(places.length)} of ${number(total)}, the most doubtful for each reason.`);
  }
  byId("pairs-note").textContent = sentences.filter(Boolean).join(" ");
  for (const each of byId("reasons").children) each.setAttribute("aria-pressed", each.value === reason);
  pairPager.show(places);
}

function showPairs() {
  const choices = Object.entries(report.pairCounts).map(([reason, count]) =>
    button(`${reason} (${number(count)})`, () => showReason(reason), { value: reason }),
  );
  if (choices.length) byId("reasons").append(button("all", () => showReason(""), { value: "" }), ...choices);
  showReason("");
}
