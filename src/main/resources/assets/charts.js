// Draws each figure[data-chart], whose JSON comes from Chart.java. uPlot does the axes and the cursor, and the layers are
// painted here, as points do not share the bands' x values. Labels only ever become text nodes or canvas text.
'use strict';

(() => {
  const style = getComputedStyle(document.documentElement);
  const colour = name => style.getPropertyValue(`--${name}`).trim();
  const FONT = `12px ${getComputedStyle(document.body).fontFamily}`;
  const OPACITY = {halo: 0.12, band: 0.26, bars: 0.5};
  const MARKS = ['points', 'below', 'above'];
  const drawn = new Map();

  function number(value, digits = 4) {
    const size = Math.abs(value);
    const text = size !== 0 && (size < 1e-4 || size >= 1e7)
      ? Number(value.toPrecision(digits)).toExponential().replace('+', '')
      : value.toLocaleString('en', {maximumSignificantDigits: digits});
    return text.replace(/^-0$/, '0').replaceAll('-', '−');
  }

  /** A place on the x axis keeps two decimals however large it is, as an hour matters late in a long course too. */
  const place = x => number(x, Math.max(4, Math.min(12, Math.floor(Math.log10(Math.abs(x))) + 3)));

  function element(tag, className, text = '') {
    return Object.assign(document.createElement(tag), {className, textContent: text});
  }

  function extent(lists) {
    let [min, max] = [Infinity, -Infinity];
    for (const value of lists.flat().filter(Number.isFinite)) {
      [min, max] = [Math.min(min, value), Math.max(max, value)];
    }
    return min > max ? [0, 1] : [min, max];
  }

  /** Over all charts of the group. Bars are shown from 0, and so are values that come near it. */
  function yRange(spec) {
    const group = [...drawn.values()].map(chart => chart.spec).filter(other => spec.group && other.group === spec.group);
    const [min, max] = extent([spec, ...group].flatMap(s => s.layers).flatMap(l => [l.y ?? [], l.low ?? [], l.high ?? []]));
    if (spec.logY) {
      return [min / 1.2, max * 1.2];
    }
    const pad = (max - min || Math.abs(max) || 1) * 0.06;
    const bars = spec.layers.some(layer => layer.kind === 'bars');
    return [bars || min >= 0 && min <= max / 2 ? 0 : min - pad, max + pad];
  }

  function paint(plot, spec) {
    const {ctx, bbox} = plot;
    const px = uPlot.pxRatio;
    const X = x => plot.valToPos(x, 'x', true);
    const Y = y => plot.valToPos(y, 'y', true);
    const trace = (xs, ys) => xs.forEach((x, i) => Number.isFinite(ys[i]) && ctx.lineTo(X(x), Y(ys[i])));
    const marks = spec.layers.reduce((sum, layer) => sum + (MARKS.includes(layer.kind) ? layer.x.length : 0), 0);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - 5 * px, bbox.top - 5 * px, bbox.width + 10 * px, bbox.height + 10 * px);
    ctx.clip();
    for (const layer of spec.layers) {
      ctx.fillStyle = ctx.strokeStyle = colour(layer.tone);
      ctx.globalAlpha = OPACITY[layer.kind] ?? 1;
      ctx.lineWidth = 2 * px;
      ctx.lineJoin = 'round';
      ctx.beginPath();
      if (layer.low) {
        trace(spec.xs, layer.high);
        trace([...spec.xs].reverse(), [...layer.low].reverse());
        ctx.fill();
      } else if (layer.kind === 'line') {
        trace(spec.xs, layer.y);
        ctx.stroke();
      } else if (layer.kind === 'bars') {
        layer.y.forEach((y, i) => ctx.rect(X(spec.xs[i]), Y(y), X(spec.xs[i + 1]) - X(spec.xs[i]), Y(0) - Y(y)));
        ctx.fill();
      } else if (layer.kind === 'ticks') {
        layer.x.forEach(x => ctx.rect(X(x) - px, bbox.top + bbox.height - 10 * px, 2 * px, 10 * px));
        ctx.fill();
      } else {
        const crowded = marks > 80;
        ctx.globalAlpha = crowded ? Math.max(0.15, Math.min(0.9, 7 / Math.sqrt(layer.x.length))) : 1;
        layer.x.forEach((x, i) => mark(ctx, layer.kind, X(x), Y(layer.y[i]), (marks > 600 ? 1.6 : crowded ? 2.3 : 3.2) * px));
      }
    }
    ctx.restore();
  }

  function mark(ctx, kind, x, y, radius) {
    ctx.beginPath();
    if (kind === 'points') {
      ctx.arc(x, y, radius, 0, 2 * Math.PI);
    } else {
      const tip = (kind === 'below' ? 1.6 : -1.6) * radius;
      [[-1.5 * radius, -tip / 2], [1.5 * radius, -tip / 2], [0, tip]].forEach(([dx, dy]) => ctx.lineTo(x + dx, y + dy));
    }
    ctx.fill();
  }

  /** What the layers hold at the cursor, a line for each. */
  function readout(plot, spec) {
    const at = plot.cursor.idx;
    if (spec.layers.some(layer => layer.kind === 'bars')) {
      const x = plot.posToVal(plot.cursor.left + 0.5, 'x');
      const bin = Math.max(0, Math.min(spec.xs.length - 2, spec.xs.findLastIndex(edge => edge <= x)));
      return [`${spec.x}: ${number(spec.xs[bin], 3)} to ${number(spec.xs[bin + 1], 3)}`,
        ...spec.layers.map(layer => `${layer.label}: ${number(layer.y[bin], 2)}`)];
    }
    const value = y => spec.chances && y < 1 ? 'under 1' : spec.chances && y > 99 ? 'over 99' : number(y, 3);
    const lines = [`${spec.x}: ${place(spec.xs[at])}`];
    for (const layer of [...spec.layers].reverse()) {
      if (MARKS.includes(layer.kind)) {
        const near = layer.x.map((x, i) => i).filter(i => Math.abs(plot.valToPos(layer.x[i], 'x') - plot.cursor.left) < 4);
        if (near.length > 3) {
          lines.push(`${layer.label}: ${near.length} values`);
        } else {
          near.forEach(i => lines.push(`${layer.label}: ${number(layer.y[i])} at ${place(layer.x[i])}`));
        }
      } else if (layer.low) {
        lines.push(`${layer.label}: ${value(layer.low[at])} to ${value(layer.high[at])}`);
      } else if (layer.kind === 'line') {
        lines.push(`${layer.label}: ${value(layer.y[at])}`);
      }
    }
    return lines;
  }

  /** Three to five round values. uPlot labels only powers of ten, of which a narrow logarithmic axis has none. */
  function logTicks(plot, axis, min, max) {
    const decades = Math.log10(max / min);
    const first = Math.floor(Math.log10(min));
    const powers = Array.from({length: Math.ceil(decades) + 1}, (_, i) => first + i);
    const ticks = [[1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7]]
      .map(digits => powers.flatMap(power => digits.map(digit => Number(`${digit}e${power}`))).filter(x => x >= min && x <= max))
      .find(list => list.length >= 3)
      ?? [0.1, 0.5, 0.9].map(part => Number((min * (max / min) ** part).toPrecision(Math.min(7, Math.ceil(1.5 - Math.log10(decades))))));
    return ticks.filter((_, i) => i % Math.ceil(ticks.length / 5) === 0);
  }

  function options(spec, area, tip) {
    const axis = {
      font: FONT, labelFont: FONT, stroke: colour('muted'), gap: 4,
      grid: {stroke: '#edf1f3', width: 1}, ticks: {show: false},
      values: (plot, ticks) => ticks.map(tick => tick === null ? '' : number(tick, 7)),
    };
    const widest = (plot, labels) => 12 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length));
    return {
      width: area.clientWidth, height: area.clientHeight, padding: [8, 16, 0, 0], legend: {show: false},
      cursor: {y: false, points: {show: false}, drag: {x: false, y: false}},
      scales: {x: {time: false, distr: spec.logX ? 3 : 1, range: () => extent([spec.xs])}, y: {distr: spec.logY ? 3 : 1, range: () => yRange(spec)}},
      axes: [
        {...axis, label: spec.x, size: 22, labelSize: 20, space: 64, ...(spec.logX && {splits: logTicks, filter: (plot, ticks) => ticks})},
        {...axis, size: widest, space: 28, ...(spec.logY && {splits: logTicks, filter: (plot, ticks) => ticks})},
      ],
      series: [{}, {paths: () => null, points: {show: false}}],
      hooks: {
        draw: [plot => paint(plot, spec)],
        setCursor: [plot => {
          tip.textContent = plot.cursor.idx === null || plot.cursor.left < 0 ? '' : readout(plot, spec).join('\n');
          tip.className = `readout ${plot.cursor.left > plot.over.clientWidth / 2 ? 'left' : 'right'}`;
        }],
      },
    };
  }

  /** The arrow keys move the cursor, so that the values can be read without a mouse. */
  function steer(plot, spec, event) {
    const {xs} = spec;
    const step = {ArrowLeft: -1, ArrowRight: 1, Home: -xs.length, End: xs.length}[event.key];
    if (step && !event.altKey && !event.metaKey) {
      event.preventDefault();
      const at = Math.max(0, Math.min(xs.length - 1, (plot.cursor.idx ?? -1) + step * (event.shiftKey ? 10 : 1)));
      plot.setCursor({left: plot.valToPos(xs[at], 'x'), top: 1});
      Keyboard.announce(readout(plot, spec).join('; '));
    }
  }

  function draw(figure) {
    const spec = JSON.parse(figure.dataset.chart);
    const area = element('div', 'plot');
    const tip = element('div', 'readout');
    const legend = element('ul', 'legend');
    area.tabIndex = 0;
    // A screen reader keeps the arrow keys for itself in any other role.
    area.setAttribute('role', 'application');
    area.setAttribute('aria-roledescription', 'chart');
    const subject = figure.closest('[data-subject]')?.dataset.subject ?? figure.dataset.title;
    area.setAttribute('aria-label', `${subject}: ${spec.caption ?? spec.y} against ${spec.x}. The arrow keys read the values.`);
    for (const layer of [...spec.layers].reverse()) {
      legend.appendChild(element('li', '')).append(element('span', `key ${layer.kind} ${layer.tone}`), layer.label);
    }
    figure.replaceChildren(element('figcaption', '', spec.caption ?? spec.y), area, tip, legend);
    const plot = new uPlot(options(spec, area, tip), [spec.xs, spec.xs.map(() => 0)], area);
    const sizes = new ResizeObserver(() => plot.setSize({width: area.clientWidth, height: area.clientHeight}));
    sizes.observe(area);
    area.addEventListener('keydown', event => steer(plot, spec, event));
    area.addEventListener('blur', () => plot.setCursor({left: -10, top: -10}));
    drawn.set(figure, {spec, plot, sizes});
  }

  function refresh() {
    for (const [figure, {plot, sizes}] of drawn) {
      if (!figure.isConnected) {
        sizes.disconnect();
        plot.destroy();
        drawn.delete(figure);
      }
    }
    const fresh = [...document.querySelectorAll('figure[data-chart]')].filter(figure => !drawn.has(figure));
    fresh.forEach(draw);
    for (const {spec, plot} of fresh.length ? drawn.values() : []) {
      if (spec.group) {
        const [min, max] = yRange(spec);
        plot.setScale('y', {min, max});
      }
    }
  }

  document.addEventListener('htmx:afterSwap', refresh);
  refresh();
})();
