// Builds elements. Text only ever becomes text nodes.

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("content").textContent);
const isIngest = report.summary.kind === "ingest";
const isLink = report.summary.kind === "link";

// Controls, line separators and what overrides the direction would hide or disguise a name.
const UNSEEN = /([\p{Cc}\u2028-\u202e\u2066-\u2069])/u;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter(Boolean));
  return node;
}

function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function note(...children) {
  return element("span", { class: "note" }, ...children);
}

function button(label, onClick, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

function codePoint(character) {
  const digits = character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0");
  return element("bdi", { class: "unseen" }, `U+${digits}`);
}

// A user's text, in its own direction and without effect on what surrounds it.
function isolated(text, attributes = {}) {
  return element("bdi", attributes, text.split(UNSEEN).map((part, at) => (at % 2 ? codePoint(part) : part)));
}

const number = (count) => count.toLocaleString("en");
const plural = (count, noun) => (count === 1 ? noun : `${noun}s`);
const counted = (count, noun) => `${number(count)} ${plural(count, noun)}`;
const short = (score) => String(Number(score.toFixed(4)));
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

// Shows a long list a page at a time.
class Pager {
  constructor(list, navigation, size, draw) {
    Object.assign(this, { list, navigation, size, draw });
    this.previous = button("Previous", () => this.turn(-1));
    this.next = button("Next", () => this.turn(1));
    this.place = note();
    navigation.append(this.previous, this.place, this.next);
  }

  show(items, first = 0) {
    Object.assign(this, { items, first });
    const shown = items.slice(first, first + this.size);
    this.list.replaceChildren(...shown.map((item) => this.draw(item)));
    this.navigation.hidden = items.length <= this.size;
    this.previous.disabled = first === 0;
    this.next.disabled = first + this.size >= items.length;
    this.place.textContent = `${number(first + 1)}–${number(first + shown.length)} of ${number(items.length)}`;
  }

  focusAfter(card) {
    if (card.nextElementSibling) card.nextElementSibling.focus();
    else if (!this.next.disabled) this.turn(1);
  }

  turn(pages) {
    this.show(this.items, this.first + pages * this.size);
    this.list.firstElementChild.focus();
  }
}
