"use strict";
// Sorts the class's table, and leads from a check to each student's failure. Text is only ever
// moved as text.

const table = document.getElementById("class");
const headings = [...table.tHead.rows[0].cells];

// A cell without a score sorts below zero.
function scoreIn(row, column) {
    const score = parseFloat(row.cells[column].textContent);
    return Number.isNaN(score) ? -1 : score;
}

function sortBy(column) {
    const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const rows = [...table.tBodies[0].rows];
    rows.sort((one, other) => sign * (column === 0
        ? one.cells[0].textContent.localeCompare(other.cells[0].textContent)
        : scoreIn(one, column) - scoreIn(other, column)));
    table.tBodies[0].append(...rows);
    headings.forEach((heading) => heading.removeAttribute("aria-sort"));
    headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));

for (const common of document.querySelectorAll("[data-common]")) {
    for (const failure of document.querySelectorAll(`[data-check="${common.dataset.common}"]`)) {
        const link = document.createElement("a");
        link.href = "#" + failure.id;
        link.textContent = failure.parentElement.querySelector("h3").textContent;
        link.addEventListener("click", () => { failure.open = true; });
        common.querySelector("ul").appendChild(document.createElement("li")).append(link);
    }
}
