// NA.layout(radii, edges) -> [{x, y}]: the same positions for the same graph, every time.
// Stress descent on hop distances untangles the graph; a short force simulation then spreads
// its clusters and separates its nodes. Both are quadratic, which the drawn-node limit bounds.
(() => {
  const LENGTH = 46;

  function hopDistances(neighbours) {
    const count = neighbours.length;
    const hops = new Uint8Array(count * count);
    neighbours.forEach((_, source) => {
      const row = hops.subarray(source * count, (source + 1) * count);
      const queue = [source];
      for (const node of queue) {
        for (const next of neighbours[node]) {
          if (next !== source && !row[next]) {
            row[next] = Math.min(row[node] + 1, 255);
            queue.push(next);
          }
        }
      }
    });
    return hops;
  }

  function untangle(x, y, neighbours) {
    const count = x.length;
    const hops = hopDistances(neighbours);
    const apart = hops.reduce((most, value) => Math.max(most, value), 1) * 0.7 + 1;
    const rounds = 14;
    for (let round = 0; round < rounds; round++) {
      const rate = apart * apart * (0.05 / (apart * apart)) ** (round / (rounds - 1));
      for (let turn = 0; turn < count; turn++) {
        const i = (turn * 7919 + round * 31) % count;
        for (let j = 0; j < count; j++) {
          if (i === j) continue;
          const ideal = hops[i * count + j] || apart;
          const dx = x[i] - x[j], dy = y[i] - y[j];
          const distance = Math.sqrt(dx * dx + dy * dy) || 1;
          const move = Math.min(rate / (ideal * ideal), 1) * (distance - ideal * LENGTH) / distance / 2;
          x[i] -= dx * move; y[i] -= dy * move;
          x[j] += dx * move; y[j] += dy * move;
        }
      }
    }
  }

  function spread(x, y, radii, neighbours) {
    const count = x.length;
    const vx = new Float64Array(count), vy = new Float64Array(count);
    const rounds = count > 600 ? 70 : 160;
    for (let round = 0; round < rounds; round++) {
      const heat = 0.6 * 0.02 ** (round / rounds);
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < i; j++) {
          const dx = x[i] - x[j] || 0.1, dy = y[i] - y[j];
          const square = dx * dx + dy * dy, room = radii[i] + radii[j] + 5;
          let push = 70 * heat / Math.max(square, 30);
          if (square < room * room) push += (room / Math.sqrt(square) - 1) * 0.4;
          vx[i] += dx * push; vy[i] += dy * push;
          vx[j] -= dx * push; vy[j] -= dy * push;
        }
        for (const j of neighbours[i]) {
          const dx = x[j] - x[i], dy = y[j] - y[i];
          const distance = Math.sqrt(dx * dx + dy * dy) || 1;
          const own = neighbours[i].size, other = neighbours[j].size;
          const slack = distance - LENGTH - radii[i] - radii[j];
          const pull = heat * slack / distance * other / (own + other) / Math.min(own, other);
          vx[i] += dx * pull; vy[i] += dy * pull;
        }
        vx[i] -= x[i] * 0.022 * heat; vy[i] -= y[i] * 0.045 * heat;
      }
      for (let i = 0; i < count; i++) {
        x[i] += (vx[i] *= 0.6);
        y[i] += (vy[i] *= 0.6);
      }
    }
  }

  // Turn the drawing so that its long axis lies across the page.
  function level(x, y) {
    const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
    const cx = mean(x), cy = mean(y);
    const angle = Math.atan2(
      2 * mean(x.map((_, i) => (x[i] - cx) * (y[i] - cy))),
      mean(x.map((_, i) => (x[i] - cx) ** 2 - (y[i] - cy) ** 2))) / 2;
    x.forEach((_, i) => {
      const dx = x[i] - cx, dy = y[i] - cy;
      x[i] = dx * Math.cos(angle) + dy * Math.sin(angle);
      y[i] = dy * Math.cos(angle) - dx * Math.sin(angle);
    });
  }

  NA.layout = (radii, edges) => {
    const neighbours = radii.map(() => new Set());
    for (const { source, target } of edges) {
      if (source !== target) {
        neighbours[source].add(target);
        neighbours[target].add(source);
      }
    }
    const x = Float64Array.from(radii, (_, i) => 12 * Math.sqrt(i + 1) * Math.cos(i * 2.4));
    const y = Float64Array.from(radii, (_, i) => 12 * Math.sqrt(i + 1) * Math.sin(i * 2.4));
    untangle(x, y, neighbours);
    level(x, y);
    spread(x, y, radii, neighbours);
    return radii.map((_, i) => ({ x: x[i], y: y[i] }));
  };
})();
