// The explorer's filters: by trait, size, normality and member. Returns {element, passes(circle)}.
NA.circleFilters = (data, themes, changed) => {
  const { html } = NA;

  // Two handles on one track, which step through the values that occur.
  function range(name, valueOf, spell) {
    const steps = [...new Set(data.circles.map(valueOf).filter((value) => value !== null))].sort((a, b) => a - b);
    const last = Math.max(0, steps.length - 1), reading = html("output"), chosen = html("i");
    const handles = ["least", "most"].map((end, i) => html("input", {
      type: "range", min: 0, max: last, value: i * last, "aria-label": `${end} ${name}`,
      oninput: () => { show(); changed(); },
    }));
    const ends = () => handles.map((handle) => Number(handle.value)).sort((a, b) => a - b);
    function show() {
      const [low, high] = ends();
      reading.textContent = steps.length ? `${spell(steps[low])} to ${spell(steps[high])}` : "none";
      Object.assign(chosen.style, { left: `${100 * low / (last || 1)}%`, right: `${100 - 100 * high / (last || 1)}%` });
    }
    show();
    return {
      element: html("div", {}, html("h4", {}, name, reading), html("div", { class: "range" }, chosen, handles)),
      reset: () => { handles.forEach((handle, i) => { handle.value = i * last; }); show(); },
      passes: (circle) => {
        const [low, high] = ends(), value = valueOf(circle);
        return value === null ? low === 0 : value >= steps[low] && value <= steps[high];
      },
    };
  }

  const boxes = new Map(themes.map(({ name }) => [name, html("input", { type: "checkbox", checked: "", onchange: changed })]));
  const tick = (test) => { boxes.forEach((box, name) => { box.checked = test(name); }); changed(); };
  const focusList = html("ul", { class: "foci" }, themes.map(({ name, label, colour, count }) =>
    html("li", { title: name },
      html("label", { style: `accent-color:${colour}` }, boxes.get(name), html("span", {}, label)),
      html("button", { class: "link only", onclick: () => tick((other) => other === name) }, "only"),
      html("span", { class: "faint" }, String(count)))));

  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const folded = data.names.map(fold);
  const search = html("input", { type: "search", placeholder: "A name", "aria-label": "member", oninput: changed });
  const hasMember = (circle) => {
    const wanted = fold(search.value);
    return !wanted || circle.members.some((member) => folded[member].includes(wanted));
  };

  const ranges = [
    range("size", (circle) => circle.members.length, NA.number),
    range("normality", (circle) => circle.normality, (value) => value.toFixed(2)),
  ];
  const reset = () => { search.value = ""; ranges.forEach((each) => each.reset()); tick(() => true); };
  return {
    element: html("section", { class: "panel", "data-panel": "filters" },
      html("header", {}, html("h3", {}, "Filter"), html("button", { class: "link", onclick: reset }, "reset")),
      html("h4", {}, "member"), search, ranges.map((each) => each.element),
      html("h4", {}, "trait or focus", html("span", {},
        html("button", { class: "link", onclick: () => tick(() => true) }, "all"), " · ",
        html("button", { class: "link", onclick: () => tick(() => false) }, "none"))),
      focusList),
    passes: (circle) => boxes.get(circle.theme).checked && hasMember(circle) && ranges.every((each) => each.passes(circle)),
  };
};
