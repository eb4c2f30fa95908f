// Summaries of circles: their measures, the greedy choice, their bars and their export.
// The measures and the choice are those of analyses/circles/method/summary.py, ties included.
NA.summaries = (data) => {
  const MEASURES = ["normality", "coverage", "diversity"];
  const { html } = NA;

  function measure(circles, weights) {
    const values = [
      circles.reduce((sum, circle) => sum + (circle.normality ?? 0), 0) / (circles.length || 1),
      new Set(circles.flatMap((circle) => circle.members)).size / data.nodeCount,
      new Set(circles.flatMap((circle) => circle.leading ?? [])).size / data.focusCount,
    ];
    return [...values, values.reduce((sum, value, i) => sum + value * weights[i], 0)];
  }

  function greedy(count, weights) {
    const chosen = [], covered = new Set(), seen = new Set([null]);
    const gain = (circle) => chosen.includes(circle) ? -Infinity
      : weights[0] * (circle.normality ?? 0) / count
        + weights[1] * circle.members.filter((member) => !covered.has(member)).length / data.nodeCount
        + weights[2] * !seen.has(circle.leading) / data.focusCount;
    while (chosen.length < count) {
      const gains = data.circles.map(gain), most = Math.max(...gains);
      const best = data.circles[gains.findIndex((value) => value >= most - 1e-12)];
      chosen.push(best);
      seen.add(best.leading);
      best.members.forEach((member) => covered.add(member));
    }
    return chosen;
  }

  // A bar a measure. show(values) moves them; the values it replaces stay as marks.
  function bars() {
    const floor = Math.min(0, ...data.circles.map((circle) => circle.normality ?? 0));
    const top = Math.max(1, ...data.circles.map((circle) => circle.normality ?? 0));
    const rows = [...MEASURES, "objective"].map((name, i) => {
      const share = i === 1 || i === 2, [from, to] = share ? [0, 1] : [floor, top];
      const [fill, mark] = [html("i", { class: "fill" }), html("i", { class: "before", hidden: "" })];
      const [now, was] = [html("output"), html("span", { class: "was" })];
      return {
        fill, mark, now, was,
        at: (value) => 100 * (value - from) / (to - from),
        spell: (value) => share ? `${Math.round(100 * value)}%` : value.toFixed(2),
        element: html("div", { class: "bar", "data-measure": name },
          html("span", {}, name),
          html("div", { class: "track" }, from < 0 && html("i", { class: "zero", style: `left:${100 * from / (from - to)}%` }), fill, mark), now, was),
      };
    });
    let shown = null;
    const show = (values, remember = true) => {
      rows.forEach(({ element, fill, mark, now, was, at, spell }, i) => {
        const [left, right] = [at(0), at(values[i])].sort((a, b) => a - b);
        Object.assign(fill.style, { left: `${left}%`, width: `${right - left}%` });
        fill.classList.toggle("negative", values[i] < 0);
        now.textContent = spell(values[i]);
        element.dataset.value = values[i];
        if (shown && remember) {
          mark.hidden = false;
          mark.style.left = `${at(shown[i])}%`;
          was.textContent = `was ${spell(shown[i])}`;
          element.dataset.before = shown[i];
        }
      });
      shown = values;
    };
    return { element: html("div", { class: "bars" }, rows.map((row) => row.element)), show };
  }

  // As the command line does, text that a spreadsheet would run gets a leading apostrophe.
  function csv(circles) {
    const cell = (value) => `"${String(value ?? "").replace(/^(?= *[=+\-@\t\r\n])/, "'").replaceAll('"', '""')}"`;
    const rows = circles.flatMap((circle) => circle.members.map((member) =>
      [circle.id, data.keys[member], data.names[member], circle.leading].map(cell).join(",")));
    return ["community,node,name,focus", ...rows, ""].join("\r\n");
  }

  function json(circles, weights) {
    const named = (names, values) => Object.fromEntries(names.map((name, i) => [name, values[i]]));
    return JSON.stringify({
      circles: circles.map(({ id, ego, members, normality, focus }) => ({
        id, ego: data.keys[ego], normality, focus: Object.fromEntries(focus),
        members: [...members].sort((a, b) => a - b).map((member) => data.keys[member]),
      })),
      summary: {
        circles: circles.map((circle) => circle.id),
        ...named([...MEASURES, "objective"], measure(circles, weights)),
        weights: named(MEASURES, weights),
      },
    }, null, 2);
  }

  return { MEASURES, measure, greedy, bars, csv, json };
};
