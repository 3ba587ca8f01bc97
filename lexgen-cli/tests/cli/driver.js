// Clicks each button, or presses each key, and logs what the page then shows.
{
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent).join(" ");
  const count = (selector) => document.querySelectorAll(selector).length;
  const log = document.createElement("pre");
  for (const action of /* actions */) {
    const button = document.getElementById(action);
    if (button) button.click();
    else document.body.dispatchEvent(new KeyboardEvent("keydown", { key: action, bubbles: true }));
    log.textContent += `${texts("#count")}; state: ${texts(".node.lit text")}; edge: ${texts(".edge.lit")}; `
      + `pending: ${texts("#pending")}; tokens: ${texts("li:not([hidden])")}; nodes: ${count(".node")}; images: ${count("img")}\n`;
  }
  document.body.append(log);
}
