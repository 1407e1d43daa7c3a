const study = document.getElementById("study-filter");
const verdict = document.getElementById("verdict-filter");
const rows = [...document.querySelectorAll("#scores tbody tr")];

function applyFilters() {
  for (const row of rows) {
    row.hidden =
      (study.value !== "" && row.dataset.study !== study.value) ||
      (verdict.value !== "" && row.dataset.verdict !== verdict.value);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").value = `${shown} of ${rows.length} rows`;
}

study.addEventListener("change", applyFilters);
verdict.addEventListener("change", applyFilters);
applyFilters();
