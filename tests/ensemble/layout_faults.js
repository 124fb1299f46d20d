// What is wrong with the page as it stands: names that are small or cut, small targets, and gaps.
() => {
  draw();
  const faults = [], boxOf = (each) => each.getBoundingClientRect();
  const seen = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const within = (inner, outer) => inner.left > outer.left - 2 && inner.right < outer.right + 2
    && inner.top > outer.top - 4 && inner.bottom < outer.bottom + 4;
  if (seen(".name, .number").length < 5) faults.push("it is empty");
  for (const name of seen(".name, .number, h1, h2, #chords *, #changes, #notes p")) {
    if (parseFloat(getComputedStyle(name).fontSize) < 16) faults.push(`${name.textContent} is small`);
    if (!within(boxOf(name), boxOf(name.closest(".bar, section, #notes")))) faults.push(`${name.textContent} is cut`);
  }
  for (const each of seen("select")) {
    if (Math.min(each.offsetWidth, each.offsetHeight) < 44) faults.push(`${each.id} is small`);
  }
  for (const each of seen("section, select, #warning, #bar, #notes")) {
    if (!within(boxOf(each), boxOf(document.querySelector("#stand")))) faults.push(`${each.id} is out of view`);
  }
  for (const figure of seen("#now figure")) {
    const drawn = [...figure.children].reduce((sum, each) => sum + boxOf(each).width * boxOf(each).height, 0);
    if (drawn < 0.85 * figure.clientWidth * figure.clientHeight) faults.push("the figure leaves a gap");
  }
  for (const step of seen(".step")) {
    const [sung, name] = [...step.querySelectorAll("text")].map((each) => boxOf(each).left + boxOf(each).width / 2);
    if (Math.abs(sung - name) > 3) faults.push(`${step.textContent} is out of line`);
  }
  return faults;
}
