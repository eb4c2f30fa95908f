// Small charts: the figure "chart", or NA.chart(parent, data). By data.type:
//
//   "bars"     bars: [{label, value, text?, colour?, details?: [line]}]
//   "lines"    series: [{name, x: [number], y: [number], labels?: [text]}], xLabel, yLabel, logX?
//   "scatter"  the same as "lines"
//   "heatmap"  rows: [text], columns: [text], values: [[number in 0..1]] by row
//   "panels"   charts: [data with a title], side by side, and more to a row if narrow;
//              these may also be of type "network", and then share their colours
// data.height sets the height of lines and scatter (320).
(() => {
  const text = (x, y, content, anchor = "start", more = {}) =>
    NA.svg("text", { x, y, "text-anchor": anchor, ...more }, content);

  function ticks(low, high, log) {
    if (log) {
      const first = Math.ceil(Math.log10(low)), last = Math.floor(Math.log10(high));
      return Array.from({ length: last - first + 1 }, (_, i) => 10 ** (first + i));
    }
    const rough = (high - low) / 5 || 1, power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
    const first = Math.ceil(low / step), last = Math.floor(high / step + 1e-9);
    return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step || 0);
  }

  function axis(values, from, to, log) {
    const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 1);
    const high = values.reduce((a, b) => Math.max(a, b), values[0] ?? 1);
    const warp = log ? Math.log : (value) => value;
    const at = (value) => from + (to - from) * (warp(value) - warp(low)) / (warp(high) - warp(low) || 1);
    return { at, ticks: ticks(low, high, log) };
  }

  NA.axis = axis;

  function plot(data, width) {
    const height = data.height ?? 320, left = 62, right = width - 18, top = 10, bottom = height - 40;
    const x = axis(data.series.flatMap((series) => series.x), left + 6, right - 6, data.logX);
    const y = axis(data.series.flatMap((series) => series.y), bottom - 6, top + 6);
    const parts = [
      y.ticks.map((tick) => NA.svg("line", { class: "grid", x1: left, x2: right, y1: y.at(tick), y2: y.at(tick) })),
      y.ticks.map((tick) => text(left - 6, y.at(tick) + 4, NA.number(tick), "end", { class: "axis" })),
      x.ticks.map((tick) => text(x.at(tick), bottom + 16, NA.number(tick), "middle", { class: "axis" })),
      text((left + right) / 2, height - 6, data.xLabel, "middle", { class: "axis" }),
      text(-(top + bottom) / 2, 12, data.yLabel, "middle", { class: "axis", transform: "rotate(-90)" }),
    ];
    data.series.forEach((series, s) => {
      const colour = NA.colour(s), lines = data.type === "lines";
      const points = series.x.map((_, i) => [x.at(series.x[i]), y.at(series.y[i])]);
      if (lines) {
        parts.push(NA.svg("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": 2 }));
      }
      const marked = lines ? points.slice(0, series.labels?.length ?? 0) : points;
      parts.push(marked.map(([cx, cy], i) => NA.named(series.labels?.[i], NA.tip(
        NA.svg("circle", { cx, cy, r: 3.2, fill: colour, "fill-opacity": lines ? 1 : 0.6 }),
        () => [series.labels?.[i] ?? series.name, `${series.name}: ${NA.number(series.x[i])}, ${NA.number(series.y[i])}`]))));
    });
    const legend = data.series.length > 1 && data.series.map(({ name }, s) => ({ name, colour: NA.colour(s) }));
    return { height, parts, legend };
  }

  const labelRoom = (labels, width) =>
    Math.min(width * 0.5, 12 + 7 * labels.reduce((most, label) => Math.max(most, String(label).length), 0));

  function bars(data, width) {
    const left = labelRoom(data.bars.map((bar) => bar.label), width);
    const x = axis([0, ...data.bars.map((bar) => bar.value)], left, width - Math.max(60, labelRoom(data.bars.map((bar) => bar.text ?? ""), width)));
    const parts = data.bars.map((bar, i) => {
      const [from, to] = [x.at(0), x.at(bar.value)].sort((a, b) => a - b), y = i * 21;
      return NA.named(bar.label, NA.tip(NA.svg("g", {},
        text(left - 8, y + 14, NA.shorten(bar.label, Math.floor(left / 6.8)), "end"),
        NA.svg("rect", { x: from, y: y + 3, width: to - from, height: 15, rx: 2, fill: bar.colour ?? NA.colour(0) }),
        text(to + 5, y + 14, bar.text ?? NA.number(bar.value), "start", { class: "axis" }),
      ), [bar.label, ...(bar.details ?? [NA.number(bar.value)])]));
    });
    return { height: data.bars.length * 21 + 2, parts };
  }

  function heatmap(data, width) {
    const left = labelRoom(data.rows, width), top = 24;
    const side = Math.min(90, (width - left) / data.columns.length);
    const parts = data.columns.map((column, c) =>
      text(left + (c + 0.5) * side, 15, NA.shorten(column, Math.max(3, Math.floor(side / 6))), "middle"));
    data.rows.forEach((row, r) => {
      parts.push(text(left - 8, top + r * 20 + 14, NA.shorten(row, Math.floor(left / 6.8)), "end"));
      parts.push(data.values[r].map((value, c) => NA.tip(
        NA.svg("rect", { x: left + c * side, y: top + r * 20, width: side - 2, height: 18, rx: 2, fill: NA.ramp(value) }),
        [row, `${data.columns[c]}: ${Math.round(value * 100)}%`])));
    });
    return { height: top + data.rows.length * 20, parts };
  }

  NA.chart = NA.figures.chart = (parent, data) => {
    if (data.type === "panels") {
      const bodies = data.charts.map(() => NA.html("div"));
      parent.append(NA.html("div", { class: data.narrow ? "panels narrow" : "panels" }, data.charts.map((chart, i) =>
        NA.html("section", { class: "panel" }, NA.html("h3", {}, chart.title), bodies[i]))));
      const groups = (part) =>
        [...new Set(data.charts.flatMap((chart) => chart[part] ?? []).flatMap((item) => item.group ?? []))];
      const shared = { nodeGroups: groups("nodes"), edgeGroups: groups("edges"), legend: false };
      data.charts.forEach((chart, i) =>
        chart.type === "network" ? NA.network(bodies[i], { ...shared, ...chart }) : NA.chart(bodies[i], chart));
      parent.append(NA.networkColours({ ...shared, nodes: [], edges: [] }).legend());
      return;
    }
    const width = parent.clientWidth || 900;
    const { height, parts, legend } = { bars, heatmap, lines: plot, scatter: plot }[data.type](data, width);
    parent.append(NA.html("div", { class: "chart" },
      NA.svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img" }, parts.flat()),
      legend && NA.legend(legend)));
  };
})();
