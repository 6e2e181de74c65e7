// Keeps a reviewer's work across reloads, and hands it over as a file.

// A browser may refuse its storage to a local file. The warning on leaving is then all there is.
function withStorage(use) {
  try {
    use(localStorage);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

function warnOnLeaving(isUnsaved) {
  addEventListener("beforeunload", (event) => {
    if (isUnsaved()) event.preventDefault();
  });
}

// The byte-order mark tells spreadsheets that it is UTF-8.
function saveCsv(file, rows) {
  const line = (cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");
  const text = `\ufeff${rows.map(line).join("\n")}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv;charset=utf-8" }));
  element("a", { href, download: file }).click();
}
