for (const input of document.querySelectorAll(".table input")) {
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of input.parentElement.querySelectorAll("tbody")) {
      const text = Array.from(row.querySelectorAll("td"), cell => cell.textContent)
        .join(" ").toLowerCase();
      row.hidden = !words.every(word => text.includes(word));
    }
  });
}
