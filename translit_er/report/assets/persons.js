// The persons with their variants, and the search among them.

const PERSONS_PER_PAGE = 20;
const VARIANTS_UNFOLDED = 8;

const persons = report.persons.map(([id, name, size, weakest, variants]) => {
  return { id, name: name ?? variants[0][0], size, weakest, variants };
});

const ORDERS = {
  weakest: (a, b) => (a.weakest ?? 2) - (b.weakest ?? 2) || b.size - a.size || a.id - b.id,
  largest: (a, b) => b.size - a.size || a.id - b.id,
  id: (a, b) => a.id - b.id,
};

// Ł and Ø have no accent to take off, but the collator knows their base letters.
const baseLetters = new Map();
const collator = new Intl.Collator("en", { sensitivity: "base" });

function baseLetter(letter) {
  if (!baseLetters.has(letter)) {
    const base = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].find((each) => collator.compare(each, letter) === 0);
    baseLetters.set(letter, base ?? letter);
  }
  return baseLetters.get(letter);
}

function searchable(text) {
  const bare = text.normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "");
  return bare.toLowerCase().toUpperCase().replace(/[\u00c0-\u024f]/g, baseLetter);
}

const textOfVariant = ([name, , , values]) => `${name} ${values}`;

function textOfPerson(person) {
  return (person.text ??= searchable([person.name, ...person.variants.map(textOfVariant)].join("\n")));
}

// A little at a time, so that the page is ready at once and the first keystroke is quick too.
function prepareSearch(first = 0) {
  const stop = first + 1000;
  persons.slice(first, stop).forEach(textOfPerson);
  if (stop < persons.length) setTimeout(prepareSearch, 0, stop);
}

function searchedWords() {
  return searchable(byId("search").value).split(/[\s,]+/).filter(Boolean);
}

function drawVariant([name, score, rows, values, isNew, script, runs], person) {
  const when = runs && (runs[0] === runs[1] ? `run ${runs[0]}` : `runs ${runs[0]} to ${runs[1]}`);
  return element(
    "li",
    {},
    element(
      "span",
      {},
      isolated(name, { class: "name" }),
      values && isolated(values, { class: "note" }),
      rows > 1 && note(counted(rows, "row")),
      element("span", { class: "note origin" }, [script, when].filter(Boolean).join(" · ")),
      isNew && element("span", { class: "tag" }, "new"),
    ),
    score && person.size > 1 && element("span", { class: "note score", title: "Its best link" }, score.toFixed(3)),
  );
}

function drawPerson(person) {
  const words = searchedWords();
  const isFound = (variant) => words.some((word) => searchable(textOfVariant(variant)).includes(word));
  const variants = person.variants.toSorted((a, b) => isFound(b) - isFound(a));
  const list = (some) => element("ul", {}, some.map((variant) => drawVariant(variant, person)));
  const folded = variants.slice(VARIANTS_UNFOLDED);
  const leftOut = person.size - variants.length;
  const facts = [`#${person.id}`, person.size > 1 && counted(person.size, "name")];
  if (person.weakest && person.weakest < 1) facts.push(`weakest link ${person.weakest.toFixed(3)}`);
  return element(
    "article",
    { class: "person", tabindex: -1 },
    element("div", {}, element("h3", {}, isolated(person.name)), note(facts.filter(Boolean).join(" · "))),
    list(variants.slice(0, VARIANTS_UNFOLDED)),
    folded.length && element("details", {}, element("summary", {}, `${folded.length} more`), list(folded)),
    leftOut && note(`This page leaves out ${counted(leftOut, "more name")}.`),
  );
}

const personPager = new Pager(byId("persons"), byId("person-pages"), PERSONS_PER_PAGE, drawPerson);

function search() {
  const words = searchedWords();
  const id = byId("search").value.match(/^\s*#(\d+)\s*$/)?.[1];
  const found = persons.filter((person) =>
    id ? person.id === Number(id) : words.every((word) => textOfPerson(person).includes(word)),
  );
  byId("found").textContent = words.length ? `${counted(found.length, "person")} found.` : "";
  personPager.show(found);
}

function sortPersons() {
  persons.sort(ORDERS[byId("order").value]);
  search();
}

function showPerson(id) {
  byId("search").value = `#${id}`;
  search();
  byId("search").focus();
}

function coverage() {
  const names = sum(persons.map((person) => person.variants.length));
  const whose = isIngest ? " that this run touched" : isLink ? " with a match, each under its left row’s number" : "";
  if (names === report.nameCount) {
    return `The search covers the ${counted(names, "name")} of the ${counted(persons.length, "person")}${whose}.`;
  }
  return (
    `The page and its search hold ${number(persons.length)} of the ${counted(report.personCount, "person")}` +
    `${whose}, with ${number(names)} of their ${number(report.nameCount)} names: those in doubt, the weakest` +
    ` and the largest. ${isIngest ? "translit-er search finds" : "The output has"} the rest.`
  );
}

function showPersons() {
  byId("coverage").textContent = coverage();
  byId("search").addEventListener("input", search);
  byId("order").addEventListener("change", sortPersons);
  sortPersons();
  setTimeout(prepareSearch);
}
