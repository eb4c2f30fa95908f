// The explorer of circles: filters, a map on which to build a summary, and the algorithm's summary.
//
// data: {keys, names (of the nodes that places refer to), nodeCount, focusCount, count, weights,
//        circles: [{id, ego, members: [place], normality, focus: [[name, weight]], significant,
//                   traits: [[phrase, share, elsewhere]], marked (the first trait), given, x, y}],
//        network: null or {nodes: [place], edges: [[place in nodes, the same]], whole}}
NA.figures.explorer = (parent, data) => {
  const { html } = NA;
  const { circles } = data;
  const WIDTH = 640, HEIGHT = 400, NO_TRAIT = "#9aa5b1";

  const themes = nameThemes();
  const summaries = NA.summaries(data);
  const state = { mine: [], suggested: [], count: data.count, weights: data.weights, hovered: null };
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const weights = () => state.weights.map((weight) => total(state.weights) ? weight / total(state.weights) : 1 / 3);

  // A circle is filed under its first trait, or else its focus, but only a trait gives it a colour
  // and a label. The commonest gets the first colour. A property that all share is left out.
  function nameThemes() {
    const counts = new Map(), traits = new Set(circles.map((circle) => circle.marked));
    for (const circle of circles) {
      circle.leading = circle.focus[0]?.[0] ?? null;
      circle.theme = circle.marked ?? circle.leading;
      counts.set(circle.theme, (counts.get(circle.theme) ?? 0) + 1);
    }
    const prefixes = new Set([...counts.keys()].flatMap((name) => name?.match(/^[^<>=]*=|/)[0] ?? []));
    const short = (name) => name.slice(prefixes.size === 1 ? [...prefixes][0].length : 0);
    const isTrait = (name) => name !== null && traits.has(name);
    const named = [...counts].sort((a, b) => isTrait(b[0]) - isTrait(a[0]) || b[1] - a[1]).map(([name, count], i) => ({
      name, count, colour: isTrait(name) ? NA.colour(i) : NO_TRAIT,
      label: name === null ? "no focus" : /\p{L}/u.test(short(name)) && !/^(true|false)$/.test(short(name)) ? short(name) : name,
    }));
    for (const circle of circles) {
      const { colour, label } = circle.marked || !circle.leading ? named.find(({ name }) => name === circle.theme)
        : { colour: NO_TRAIT, label: circle.significant ? "ties only" : "chance?" };
      const whose = data.network ? "" : ` of ${data.names[circle.ego]}`;
      const from = circle.given === null ? "" : `, from ${circle.given}`;
      Object.assign(circle, { colour, label, title: `Circle ${circle.id}${whose}${from}: ${label}` });
    }
    return named;
  }

  function describe(circle) {
    const names = circle.members.filter((member) => member !== circle.ego).map((member) => data.names[member]);
    const more = names.length > 20 ? ` and ${NA.number(names.length - 20)} more` : "";
    const normality = circle.normality?.toFixed(2) ?? "undefined";
    return [circle.title, `${NA.number(circle.members.length)} members, normality ${normality}`, names.slice(0, 20).join(", ") + more];
  }

  function hover(circle) {
    state.hovered = circle;
    const friends = new Set(circle?.members.filter((member) => member !== circle.ego));
    for (const map of [bigMap, smallMap]) map.flag("hovered", (other) => other === circle);
    bigMap.flag("apart", (other) => circle && !other.members.some((member) => member !== other.ego && friends.has(member)));
    if (circle) members.card(circle);
    paint();
  }

  const paint = () => members.paint(state.hovered ? [state.hovered] : state.mine.length ? state.mine : state.suggested);

  const chip = (circle, removable) => html("button", {
    class: "chip", "data-circle": circle.id, style: `--colour:${circle.colour}`,
    title: `${circle.title}. Click to ${removable ? "remove" : "add or remove"}.`,
    onclick: () => { toggle(circle); if (removable) hover(null); },
    onpointerenter: () => hover(circle), onpointerleave: () => hover(null),
  }, html("span", {}, circle.label), html("small", {}, `${circle.members.length}${removable ? " ×" : ""}`));

  const toggle = (circle) =>
    setMine(state.mine.includes(circle) ? state.mine.filter((other) => other !== circle) : [...state.mine, circle]);

  function setMine(chosen) {
    state.mine = chosen;
    bigMap.flag("picked", (circle) => chosen.includes(circle));
    myChips.replaceChildren(...(chosen.length ? chosen.map((circle) => chip(circle, true))
      : [html("span", { class: "faint" }, "Click circles on the map to build your own summary.")]));
    myBars.show(summaries.measure(chosen, weights()));
    for (const button of myButtons) button.disabled = !chosen.length;
    paint();
  }

  function suggest() {
    state.suggested = summaries.greedy(state.count, weights());
    smallMap.flag("picked", (circle) => state.suggested.includes(circle));
    suggestedChips.replaceChildren(...state.suggested.map((circle) => chip(circle, false)));
    suggestedBars.show(summaries.measure(state.suggested, weights()), false);
    readings.forEach((reading, i) => { reading.textContent = i ? `${Math.round(100 * weights()[i - 1])}%` : state.count; });
    paint();
  }

  function filter() {
    const passing = new Set(circles.filter(filters.passes));
    bigMap.flag("filtered", (circle) => !passing.has(circle));
    shown.textContent = `${passing.size} of ${circles.length} shown`;
  }

  const discs = NA.arrangeDiscs(circles, WIDTH, HEIGHT);
  const mapOptions = { width: WIDTH, height: HEIGHT, describe, onClick: toggle, onHover: hover };
  const [bigMap, smallMap] = [true, false].map((captions) => NA.circleMap(circles, discs, { ...mapOptions, captions }));
  const filters = NA.circleFilters(data, themes, filter);
  const members = NA.circleMembers(data, (name) => {
    filters.element.querySelector("[type=search]").value = name;
    filter();
  });
  const shown = html("span", { class: "faint shown" });
  const [myBars, suggestedBars] = [summaries.bars(), summaries.bars()];
  const [myChips, suggestedChips] = [html("div", { class: "chips" }), html("div", { class: "chips" })];
  const myButtons = [
    html("button", { onclick: () => NA.download("circles.csv", summaries.csv(state.mine)) }, "Export CSV"),
    html("button", { onclick: () => NA.download("circles.json", summaries.json(state.mine, weights())) }, "Export JSON"),
    html("button", { onclick: () => setMine([]) }, "Clear"),
  ];

  const readings = [0, 1, 2, 3].map(() => html("output"));
  const slider = (name, i, attributes, set) => html("label", { class: "slider" }, html("span", {}, name),
    html("input", {
      type: "range", name, ...attributes,
      oninput: (event) => {
        set(Number(event.target.value));
        suggest();
        myBars.show(summaries.measure(state.mine, weights()), false);
      },
    }), readings[i]);
  const sliders = [
    slider("circles", 0, { min: 1, max: circles.length, value: state.count }, (value) => { state.count = value; }),
    ...summaries.MEASURES.map((name, i) => slider(name, i + 1,
      { min: 0, max: 1, step: 0.01, value: state.weights[i] }, (value) => { state.weights[i] = value; })),
  ];

  parent.append(html("div", { class: "explorer" },
    filters.element,
    html("section", { class: "panel", "data-panel": "explore" },
      html("header", {}, html("h3", {}, "Explore"), shown),
      bigMap.element,
      html("p", { class: "faint" }, "Area is size, colour is the first trait, and deeper is more normal. Circles that share members lie close."),
      html("header", { class: "mine" }, html("h3", {}, "Your summary"), html("span", { class: "buttons" }, myButtons)),
      myChips, myBars.element),
    html("section", { class: "panel", "data-panel": "algorithm" },
      html("header", {}, html("h3", {}, "The algorithm's summary")),
      sliders, smallMap.element, suggestedChips, suggestedBars.element,
      html("button", { class: "primary", onclick: () => setMine(state.suggested) }, "Start mine from this")),
    members.element));
  members.draw();
  filter();
  setMine([]);
  suggest();
  members.card(state.suggested[0]);
};
