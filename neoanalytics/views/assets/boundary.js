// A community inside the ring of its boundary, with the exonerated edges dashed.
//
// data.communities: [{name, size, edges, cut, normality, exonerated, conductance, density, reason,
//   focus: [[name, weight]], focusSize, marked, traits: [[phrase, share, elsewhere]], boundarySize, ego (place or null),
//   inside (how many of the nodes are members; they come first), names, degrees, values (who has
//   the attribute `marked`, or null), inner: [[place, place]], outward: {member, outsider, surprise, agreement}}]
NA.figures.boundary = (parent, data) => {
  const { html } = NA;
  const RING = 1000, DISC = 640, MOST_RING_LABELS = 40;
  const WITH = "#d9484f", WITHOUT = "#aab4bf", INNER = "#3b78d8", HELD = "#d9484f", FREED = "#7d8996";
  const percent = (share) => share === null ? "–" : `${Math.round(100 * share)}%`;

  // Members keep their layout's directions and order from the centre, but fill a disc evenly.
  function memberPoints({ inside, inner }) {
    const points = NA.layout(Array(inside).fill(6), inner.map(([source, target]) => ({ source, target })));
    const mean = (axis) => points.reduce((sum, point) => sum + point[axis], 0) / inside;
    const [x, y] = [mean("x"), mean("y")];
    const polar = points.map((point) => ({ angle: Math.atan2(point.y - y, point.x - x), far: Math.hypot(point.x - x, point.y - y) }));
    const farthest = Math.max(...polar.map((point) => point.far)) || 1;
    [...polar].sort((a, b) => a.far - b.far).forEach((point, rank) => {
      point.radius = DISC * (inside < 12 ? 0.8 * point.far / farthest : (point.far / farthest + Math.sqrt(rank / inside)) / 2);
    });
    return polar.map(({ angle, radius }) => ({ x: radius * Math.cos(angle), y: radius * Math.sin(angle) }));
  }

  // Outsiders stand evenly round the ring, in the order of the directions of their members.
  function ringPoints({ inside, names, outward }, members) {
    const pulls = names.slice(inside).map(() => ({ x: 0, y: 0 }));
    outward.member.forEach((member, e) => {
      const pull = pulls[outward.outsider[e] - inside];
      pull.x += members[member].x;
      pull.y += members[member].y;
    });
    const order = pulls.map((pull, i) => [Math.atan2(pull.y, pull.x), i]).sort((a, b) => a[0] - b[0]);
    const even = (rank) => 2 * Math.PI * rank / order.length;
    const offset = (wave) => order.reduce((sum, [angle], rank) => sum + wave(angle - even(rank)), 0);
    const turn = Math.atan2(offset(Math.sin), offset(Math.cos)), points = [];
    order.forEach(([, i], rank) => {
      const radius = RING + (order.length > 240 ? (rank % 3) * 26 : 0);
      points[i] = { x: radius * Math.cos(turn + even(rank)), y: radius * Math.sin(turn + even(rank)) };
    });
    return points;
  }

  function nodesOf(community) {
    const members = memberPoints(community), points = [...members, ...ringPoints(community, members)];
    const leading = community.marked, small = community.inside > 150 ? 0.65 : 1;
    return community.names.map((label, i) => {
      const value = community.values?.[i], member = i < community.inside;
      const trait = `${value ? "Has" : "Lacks"} ${leading}`;
      return {
        label, x: 1.3 * points[i].x, y: points[i].y, ring: i === community.ego, radius: member ? 7 * small : 4.5,
        colour: value ? WITH : WITHOUT,
        details: [`${member ? "Member" : "Boundary"}, degree ${NA.number(community.degrees[i])}`, ...(leading ? [trait] : [])],
      };
    });
  }

  function cutEdgesOf({ outward, focus }) {
    return outward.member.map((source, e) => {
      const surprise = outward.surprise[e], agreement = outward.agreement[e];
      const held = surprise * agreement, dashed = held < 0.5;
      const cause = surprise < agreement ? "it is expected between such busy nodes" : "its ends differ in the focus";
      const verdict = dashed ? `Exonerated: ${cause}` : `Counts against it: unexpected${focus.length ? ", and its ends agree in the focus" : ""}`;
      return {
        source, target: outward.outsider[e], dashed, width: dashed ? 0.9 : 1.1, colour: dashed ? FREED : HELD,
        details: [verdict, `surprise ${percent(surprise)} × agreement ${percent(agreement)}`],
      };
    });
  }

  function facts(community) {
    const fact = (value, name) => html("div", {}, html("b", {}, value), html("span", { class: "faint" }, name));
    const two = (value) => value?.toFixed(2) ?? "–", heaviest = community.focus[0]?.[1];
    const drawn = community.inner.length + community.outward.member.length, all = community.edges + community.cut;
    return [
      html("div", { class: "facts" },
        fact(two(community.normality), "normality"), fact(percent(community.exonerated), "of the cut exonerated"),
        fact(NA.number(community.size), "members"), fact(NA.number(community.boundarySize), "on the boundary"),
        fact(two(community.conductance), "conductance"), fact(percent(community.density), "of pairs linked")),
      community.reason && html("p", {}, community.reason),
      html("h3", {}, community.traits.length ? "Marked by" : "No attribute marks it"),
      community.traits.map(([phrase, share, elsewhere]) => html("div", { class: "weight", style: `--share:${share}` },
        html("span", {}, phrase), html("span", { class: "faint" }, `${share}, elsewhere ${elsewhere}`))),
      community.focus.length > 0 && html("details", { open: community.traits.length ? null : "" },
        html("summary", { class: "faint" }, "The focus of its normality"),
        community.focus.map(([name, weight]) => html("div", { class: "weight", style: `--share:${100 * weight / heaviest}%` },
          html("span", {}, name), html("span", { class: "faint" }, weight.toFixed(2)))),
        community.focusSize > community.focus.length
          && html("p", { class: "faint" }, `and ${NA.number(community.focusSize - community.focus.length)} lighter ones`)),
      drawn < all && html("p", { class: "faint" }, `${NA.number(drawn)} of ${NA.number(all)} edges are drawn.`),
    ];
  }

  function legend({ marked }) {
    return NA.legend([
      ...(marked ? [{ name: `has ${marked}`, colour: WITH }, { name: "lacks it", colour: WITHOUT }] : []),
      { name: "inside", colour: INNER, line: true },
      { name: "counts against it", colour: HELD, line: true },
      { name: "exonerated", colour: `repeating-linear-gradient(90deg, ${FREED} 0 4px, #fff 4px 6px)`, line: true },
    ]);
  }

  const [drawing, side] = [html("div"), html("div")];
  function show(community) {
    side.replaceChildren(html("div", {}, ...facts(community)));
    drawing.replaceChildren();
    const inner = community.inner.map(([source, target]) => ({ source, target, colour: INNER, width: 1 }));
    NA.network(drawing, { nodes: nodesOf(community), edges: [...cutEdgesOf(community), ...inner], height: 660, legend: false });
    const crowded = community.names.length - community.inside > MOST_RING_LABELS;
    drawing.querySelectorAll("svg text").forEach((label, i) =>
      label.classList.toggle("quiet", i < community.inside ? community.inside > 3 * MOST_RING_LABELS : crowded));
    drawing.append(legend(community));
  }

  const chooser = html("select", { "aria-label": "community", onchange: () => show(data.communities[chooser.selectedIndex]) },
    data.communities.map((community) => html("option", {}, NA.shorten(community.name, 60))));
  parent.append(html("div", { class: "boundary" },
    drawing, html("aside", { class: "panel" }, data.communities.length > 1 && chooser, side)));
  show(data.communities[0]);
};
