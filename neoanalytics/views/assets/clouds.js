// The figure "clouds": for each described community, its tag cloud above its graph.
//
// data.communities: [{id, caption, verdict, held_out_f1, precision, recall, cypher,
//                     tags: [{condition, negated, gain, members, others}], largest gain first,
//                     names, described, dense (a value a node), edges: [[node, node]], hidden}]
(() => {
  const SMALLEST = 12, LARGEST = 30;
  const KINDS = [
    { name: "Member, in the dense group", colour: NA.colour(0) },
    { name: "Member, outside it", colour: NA.colour(1) },
    { name: "In the dense group, but not described", colour: "#c3cbd4" },
  ];
  const percent = (share) => `${NA.number(100 * share)}%`;

  function word(tag, most, prefix) {
    const size = SMALLEST + (LARGEST - SMALLEST) * (most > 0 ? tag.gain / most : 1);
    const style = `font-size:${size.toFixed(1)}px`;
    const element = NA.html("span", { class: tag.negated ? "tag negated" : "tag", style },
      NA.shorten(tag.condition.slice(prefix.length), 60));
    return NA.tip(element, [
      (tag.negated ? "NOT " : "") + tag.condition,
      `Met by ${percent(tag.members)} of the members and ${percent(tag.others)} of the others`,
      `Information gain: ${NA.number(tag.gain)} bits`,
    ]);
  }

  // The largest words go in the middle. A `tags=` that they all share is shown once, in front.
  function cloud(tags) {
    const start = /^[^\s"=]+=/.exec(tags[0].condition)?.[0] ?? "";
    const shared = tags.length > 1 && tags.every((tag) => tag.condition.startsWith(start));
    const prefix = shared ? start : "", words = [];
    tags.forEach((tag, i) => words[i % 2 ? "push" : "unshift"](word(tag, tags[0].gain, prefix)));
    return NA.html("div", { class: "cloud" },
      prefix ? NA.html("span", { class: "faint" }, prefix) : null, words);
  }

  function graph(parent, { names, described, dense, edges }) {
    const nodes = names.map((label, i) => {
      const kind = KINDS[described[i] ? (dense[i] ? 0 : 1) : 2];
      return { label, colour: kind.colour, details: [kind.name] };
    });
    const links = edges.map(([source, target]) => ({ source, target }));
    NA.network(parent, { nodes, edges: links, height: 260, legend: false });
  }

  function panel(community) {
    const { id, caption, verdict, held_out_f1: f1, precision, recall, hidden } = community;
    const figures = NA.html("div", { class: "faint" }, `${verdict} · held-out F1 ${f1}`);
    return NA.html("section", { class: "panel" },
      NA.html("h3", {}, `Community ${id}: ${NA.shorten(caption, 40)}`),
      NA.tip(figures, [
        `${percent(precision)} of the members are in the dense group`,
        `${percent(recall)} of the dense group are members`,
      ]),
      cloud(community.tags),
      NA.html("div", { class: "members" }),
      hidden > 0 && NA.html("div", { class: "faint" }, `Less linked nodes not drawn: ${hidden}.`),
      NA.html("details", { class: "query" },
        NA.html("summary", {}, "Cypher"), NA.html("pre", {}, community.cypher)));
  }

  NA.figures.clouds = (parent, { communities }) => {
    const panels = communities.map(panel);
    const key = NA.legend(KINDS);
    key.append(NA.html("span", { class: "tag" }, "asked for"),
      NA.html("span", { class: "tag negated" }, "negated"));
    parent.append(key, NA.html("div", { class: "panels" }, panels));
    communities.forEach((community, i) => graph(panels[i].querySelector(".members"), community));
  };
})();
