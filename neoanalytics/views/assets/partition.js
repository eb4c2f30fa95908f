// A map of communities. A click opens one into its most typical members.
//
// data.communities: [{name, size, traits: [text], members: [name], links: [[member, member]]}]
// data.edges: [[community, community, links between them]], the most links first
(() => {
  const HEIGHT = 520;
  const STRONG = 2;

  const members = (count) => `${NA.number(count)} ${count === 1 ? "member" : "members"}`;

  // Each community's widest few edges decide the layout, and the others are drawn faintly.
  function mapOf({ communities, edges }) {
    const largest = Math.max(16, Math.min(44, 150 / Math.sqrt(communities.length)));
    const most = Math.max(...communities.map(({ size }) => size));
    const radii = communities.map(({ size }) => Math.max(4, largest * Math.sqrt(size / most)));
    const seen = communities.map(() => 0);
    const lines = edges.map(([source, target, count]) => ({
      source, target, faint: Math.min(seen[source]++, seen[target]++) >= STRONG,
      width: 0.7 + 6 * Math.sqrt(count / Math.max(edges[0][2], 9)),
      details: [`${NA.number(count)} ${count === 1 ? "link" : "links"}`],
    }));
    const places = NA.layout(radii.map((radius) => radius + largest), lines.filter(({ faint }) => !faint));
    const nodes = communities.map(({ name, size, traits }, i) => ({
      ...places[i], label: `${i}: ${name}`, radius: radii[i], colour: NA.colour(i), details: [members(size), ...traits],
    }));
    return { nodes, edges: lines };
  }

  function membersOf({ members: names, links }, place) {
    return {
      nodes: names.map((label, rank) => ({ label, colour: NA.colour(place), ring: rank < 3 })),
      edges: links.map(([source, target]) => ({ source, target })),
    };
  }

  NA.figures.partition = (parent, data) => {
    const map = mapOf(data), bar = NA.html("div", { class: "controls" }), drawing = NA.html("div");
    parent.append(bar, drawing);

    function show(place) {
      const open = data.communities[place];
      NA.hideTip();
      drawing.replaceChildren();
      bar.replaceChildren(...(open ? [
        NA.html("button", { onclick: () => show() }, "← All communities"),
        NA.html("strong", {}, `${place}: ${open.name}`),
        NA.html("span", { class: "faint" }, members(open.size)
          + (open.size > open.members.length ? `, of which the ${open.members.length} most typical are drawn` : "")),
      ] : []));
      const graph = open ? membersOf(open, place) : { ...map, onClick: show };
      NA.network(drawing, { ...graph, height: HEIGHT, legend: false });
    }

    show();
  };
})();
