// A link leads to its target even where a filter or a fold hides that.

function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return null;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const all = target.closest(".filtered")?.querySelector("input[value=all]");
  if (all && !target.getClientRects().length) all.checked = true;
  return target;
}

document.addEventListener("click", ({ target }) => reveal(target.closest("a")?.hash ?? ""));
window.addEventListener("hashchange", () => {
  const hidden = !document.getElementById(location.hash.slice(1))?.getClientRects().length;
  if (hidden) reveal(location.hash)?.scrollIntoView();
});
