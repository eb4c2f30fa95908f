// A measure over time: the figure "series".
//
//   name, bars (else a line), bounds: [seconds since 1970, one more than there are periods]
//   names, values, counts, partial: an entry for each period; a value may be null
//   levels: [[first period, period after the last, value]], drawn as dashed lines
(() => {
  const HEIGHT = 280, LEFT = 70, TOP = 10, BOTTOM = HEIGHT - 26, LABEL_ROOM = 130;

  NA.figures.series = (parent, data) => {
    const width = parent.clientWidth || 900, right = width - 8, { bounds, values } = data;
    const known = [...values.filter((value) => value !== null), ...(data.bars ? [0] : [])];
    const y = NA.axis(known, BOTTOM - (data.bars ? 0 : 8), TOP + 6);
    const x = NA.axis([bounds[0], bounds.at(-1)], LEFT, right);
    const edge = (period) => x.at(bounds[period]);
    const middle = (period) => (edge(period) + edge(period + 1)) / 2;
    const label = (at, height, anchor, text) =>
      NA.svg("text", { x: at, y: height, "text-anchor": anchor, class: "axis" }, text);

    const every = Math.ceil(values.length / Math.max(1, Math.floor((right - LEFT) / LABEL_ROOM)));
    const dates = data.names.map((name, period) =>
      period % every === 0 && (every === 1 || edge(period) + LABEL_ROOM * 0.8 < width) && NA.svg("g", {},
        NA.svg("line", { class: "tick", x1: edge(period), x2: edge(period), y1: BOTTOM, y2: BOTTOM + 18 }),
        label(edge(period) + 4, BOTTOM + 16, "start", name.replace("the week of ", ""))));

    const mark = (value, period) => {
      const style = { class: data.partial[period] ? "mark partial" : "mark" };
      if (!data.bars) return NA.svg("circle", { ...style, cx: middle(period), cy: y.at(value), r: 3 });
      const room = edge(period + 1) - edge(period), [top, foot] = [y.at(value), y.at(0)].sort((a, b) => a - b);
      return NA.svg("rect", { ...style, x: edge(period) + room * 0.1, width: room * 0.8, y: top, height: foot - top });
    };
    const marks = values.map((value, period) => value !== null && NA.tip(mark(value, period), () => [
      data.names[period] + (data.partial[period] ? " (partial)" : ""),
      `${data.name}: ${NA.number(value)}`, `events: ${data.counts[period].toLocaleString("en")}`]));
    const path = values.map((value, period) => value === null ? ""
      : `${period && values[period - 1] !== null ? "L" : "M"}${middle(period)} ${y.at(value)}`);

    parent.append(NA.html("div", { class: "series" },
      NA.svg("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": data.name },
        y.ticks.map((tick) => NA.svg("line", { class: "tick", x1: LEFT, x2: right, y1: y.at(tick), y2: y.at(tick) })),
        y.ticks.map((tick) => label(LEFT - 6, y.at(tick) + 4, "end", NA.number(tick))),
        dates, !data.bars && NA.svg("path", { class: "line", d: path.join("") }), marks,
        data.levels.map(([first, stop, level]) =>
          NA.svg("line", { class: "level", x1: edge(first), x2: edge(stop), y1: y.at(level), y2: y.at(level) })))));
  };
})();
