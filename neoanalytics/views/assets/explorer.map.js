// The map of circles: a disc each, near those it overlaps, with an area in proportion to its size.
(() => {
  const { svg } = NA;
  const INK_SHARE = 0.36;

  // Discs start at their scaled positions, and only step aside until none hides another.
  NA.arrangeDiscs = (circles, width, height) => {
    const total = circles.reduce((sum, circle) => sum + circle.members.length, 0);
    const largest = Math.max(...circles.map((circle) => circle.members.length));
    const unit = Math.min(Math.sqrt(INK_SHARE * width * height / Math.PI / total), height / 4.4 / Math.sqrt(largest));
    const along = (axis, length) => {
      const values = circles.map((circle) => circle[axis]), low = Math.min(...values);
      const span = Math.max(...values) - low;
      return values.map((value) => length * (span > 1e-3 ? 0.14 + 0.72 * (value - low) / span : 0.5));
    };
    const [xs, ys] = [along("x", width), along("y", height)];
    const discs = circles.map((circle, i) => ({
      x: xs[i] + Math.cos(i * 2.4), y: ys[i] + Math.sin(i * 2.4),
      r: Math.max(4, unit * Math.sqrt(circle.members.length)),
    }));
    for (let round = 0; round < 80; round++) {
      discs.forEach((a, i) => {
        for (const b of discs.slice(0, i)) {
          const dx = b.x - a.x, dy = b.y - a.y, distance = Math.hypot(dx, dy) || 1;
          const push = (a.r + b.r - 0.3 * Math.min(a.r, b.r) - distance) / distance / 2;
          if (push > 0) {
            const share = b.r ** 2 / (a.r ** 2 + b.r ** 2);
            a.x -= dx * push * share; a.y -= dy * push * share;
            b.x += dx * push * (1 - share); b.y += dy * push * (1 - share);
          }
        }
        a.x = Math.max(a.r + 4, Math.min(width - a.r - 4, a.x));
        a.y = Math.max(a.r + 4, Math.min(height - a.r - 4, a.y));
      });
    }
    return discs;
  };

  function caption(circle, radius) {
    const room = Math.floor(radius / 3.4), letters = [...circle.label];
    const named = radius > 16 && room >= Math.min(letters.length, 11);
    const size = svg("text", { y: named ? 12 : 4, class: "size" }, String(circle.members.length));
    const label = letters.length > room ? "…" + letters.slice(1 - room).join("") : circle.label;
    return named ? [svg("text", { y: -1, class: "label" }, label), size] : radius > 8 ? [size] : [];
  }

  // options: {width, height, captions, describe(circle), onClick(circle), onHover(circle or null)}
  NA.circleMap = (circles, discs, options) => {
    const known = circles.flatMap((circle) => circle.normality ?? []);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    const strength = (circle) => circle.normality === null ? 0 : high > low ? (circle.normality - low) / (high - low) : 1;
    const marks = circles.map((circle, i) => NA.tip(
      svg("g", {
        class: "disc", "data-circle": circle.id, transform: `translate(${discs[i].x} ${discs[i].y})`,
        style: `--colour:${circle.colour};--strength:${0.16 + 0.5 * strength(circle)}`,
        role: "checkbox", tabindex: options.captions ? 0 : null, "aria-label": options.describe(circle)[0],
        onclick: () => options.onClick(circle),
        onkeydown: (event) => {
          if (event.key !== "Enter" && event.key !== " ") return;
          event.preventDefault();
          options.onClick(circle);
        },
        onpointerenter: () => options.onHover(circle), onpointerleave: () => options.onHover(null),
        onfocus: () => options.onHover(circle), onblur: () => options.onHover(null),
      }, svg("circle", { r: discs[i].r }), options.captions ? caption(circle, discs[i].r) : []),
      () => options.describe(circle)));
    const largestFirst = marks.map((_, i) => i).sort((a, b) => discs[b].r - discs[a].r);
    return {
      element: svg("svg", { class: "map", viewBox: `0 0 ${options.width} ${options.height}` },
        largestFirst.map((i) => marks[i])),
      flag: (name, test) => marks.forEach((mark, i) => {
        const on = Boolean(test(circles[i]));
        mark.classList.toggle(name, on);
        if (name === "picked") mark.setAttribute("aria-checked", on);
      }),
    };
  };
})();
