// Gives the iframe the height that it asks for, shows its state, and sets it from a button.

const lab = () => document.querySelector("iframe");

addEventListener("message", ({ source, data }) => {
  if (source !== lab().contentWindow) return;
  if (data.rasterlab === "height") lab().height = data.height;
  if (data.state) document.querySelector("output").textContent = data.state;
});

addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  lab().contentWindow.postMessage({ rasterlab: "set", state: "model=poster&size=280x260" }, "*");
});
