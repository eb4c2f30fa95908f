// An ego's neighbourhood beside its views, with a slider for the share of sequences kept.
//
// data: {keep, ego (place in nodes), nodes, edges, sequenceCount,
//        views: [{name, title, sequences: [text], from: [for each edge, its first sequence]}]}
NA.figures.abstraction = (parent, data) => {
  const shared = { height: 400, legend: false };
  shared.nodeGroups = [...new Set(data.nodes.map((node) => node.group))];
  shared.edgeGroups = [...new Set(data.edges.map((edge) => edge.group))];

  const panel = (name, title) => {
    const [size, drawing, kept] = [NA.html("span", { class: "faint" }), NA.html("div"), NA.html("p", { class: "faint kept" })];
    const element = NA.html("section", { class: "panel", "data-view": name },
      NA.html("h3", {}, title, " ", size), drawing, kept);
    const show = (edges) => {
      const used = [...new Set([data.ego, ...edges.flatMap((edge) => [edge.source, edge.target])])];
      const place = new Map(used.map((node, i) => [node, i]));
      size.textContent = `${NA.number(used.length)} nodes, ${NA.number(edges.length)} relationships`;
      drawing.replaceChildren();
      NA.network(drawing, {
        ...shared,
        nodes: used.map((node) => data.nodes[node]),
        edges: edges.map((edge) => ({ ...edge, source: place.get(edge.source), target: place.get(edge.target) })),
      });
    };
    return { element, kept, show };
  };

  const whole = panel("all", "The whole neighbourhood");
  const panels = data.views.map((view) => panel(view.name, view.title));
  const reading = NA.html("output");
  const slider = NA.html("input", {
    type: "range", id: "keep", min: 0, max: 1, step: 0.01, value: data.keep,
    oninput: () => update(Number(slider.value)),
  });
  parent.append(
    NA.html("div", { class: "controls" }, NA.html("label", { for: "keep" }, "Keep"), slider, reading),
    NA.networkColours({ ...data, ...shared }).legend(),
    NA.html("div", { class: "panels" }, whole.element, panels.map(({ element }) => element)));

  let shown;
  function update(keep) {
    const count = Math.min(data.sequenceCount, Math.max(1, Math.ceil(keep * data.sequenceCount - 1e-9)));
    reading.textContent = `${Math.round(keep * 100)}%: ${count} of ${data.sequenceCount} sequences`;
    if (count === shown) return;
    shown = count;
    data.views.forEach((view, v) => {
      panels[v].show(data.edges.filter((_, e) => view.from[e] < count));
      panels[v].kept.textContent = view.sequences.slice(0, count).join("  ·  ");
    });
  }
  whole.show(data.edges);
  update(data.keep);
};
