// Draws each figure[data-chart], whose JSON comes from Chart.java. uPlot does the axes and the cursor, and the layers are
// painted here, as points do not share the bands' x values. Labels only ever become text nodes or canvas text.
'use strict';

(() => {
  const style = getComputedStyle(document.documentElement);
  const colour = name => style.getPropertyValue(`--${name}`).trim();
  const font = scale => `${12 * scale}px ${getComputedStyle(document.body).fontFamily}`;
  const OPACITY = {halo: 0.12, band: 0.26, bars: 0.5, zone: 0.14, rival: 0.55};
  const MARKS = ['points', 'below', 'above'];
  const LINES = ['line', 'rival'];
  /** A chart for paper is drawn so many times as large as it is printed, to be sharp. */
  const PAPER = {scale: 3, width: 700, height: 205, leastWidth: 165, smallHeight: 135};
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

  /** The layers to show. Of the options, the one that is picked has a band and a bold line, and the others are thin rivals. The current one is dashed. */
  function layersOf(spec) {
    const options = spec.layers.filter(layer => layer.kind === 'option');
    const picked = options.find(option => option.key === spec.picked) ?? options[0];
    return spec.layers.flatMap(layer => layer.kind !== 'option' ? [layer] : layer !== options[0] ? [] : [
      {kind: 'band', label: '90% range', tone: picked.tone, low: picked.low, high: picked.high, faint: true},
      ...options.filter(option => option !== picked).reverse()
        .map(({label, tone, y, from}) => ({kind: 'rival', label, tone, dashed: tone === 'dose', y: y.map((value, i) => spec.xs[i] >= from ? value : null)})),
      {kind: 'line', label: picked.label, tone: picked.tone, y: picked.y, bold: true},
    ]);
  }

  /** Over all charts of the group. Bars are shown from 0, and so are values that come near it. */
  function yRange(spec) {
    const group = [...drawn.values()].map(chart => chart.spec).filter(other => spec.group && other.group === spec.group);
    const [min, max] = extent([spec, ...group].flatMap(layersOf).flatMap(l => [l.y ?? [], l.low ?? [], l.high ?? []]));
    if (spec.logY) {
      return [min / 1.2, max * 1.2];
    }
    const pad = (max - min || Math.abs(max) || 1) * 0.06;
    const bars = spec.layers.some(layer => layer.kind === 'bars');
    return [bars || min >= 0 && min <= max / 2 ? 0 : min - pad, max + pad];
  }

  function paint(plot, spec, scale) {
    const {ctx, bbox} = plot;
    const px = uPlot.pxRatio * scale;
    const X = x => plot.valToPos(x, 'x', true);
    const Y = y => plot.valToPos(y, 'y', true);
    const trace = (xs, ys) => xs.forEach((x, i) => Number.isFinite(ys[i]) && ctx.lineTo(X(x), Y(ys[i])));
    const marks = spec.layers.reduce((sum, layer) => sum + (MARKS.includes(layer.kind) ? layer.x.length : 0), 0);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - 5 * px, bbox.top - 5 * px, bbox.width + 10 * px, bbox.height + 10 * px);
    ctx.clip();
    for (const layer of layersOf(spec)) {
      ctx.fillStyle = ctx.strokeStyle = colour(layer.tone);
      ctx.globalAlpha = layer.faint ? 0.16 : layer.dashed ? 1 : OPACITY[layer.kind] ?? 1;
      ctx.lineWidth = (layer.bold ? 2.6 : layer.kind === 'rival' ? 1.3 : 2) * px;
      ctx.setLineDash(layer.kind === 'limit' || layer.dashed ? [6 * px, 3 * px] : []);
      ctx.lineJoin = 'round';
      ctx.beginPath();
      if (layer.low) {
        trace(spec.xs, layer.high);
        trace([...spec.xs].reverse(), [...layer.low].reverse());
        ctx.fill();
      } else if (layer.kind === 'zone') {
        ctx.fillRect(bbox.left, Y(layer.y[1]), bbox.width, Y(layer.y[0]) - Y(layer.y[1]));
        ctx.globalAlpha = 0.6;
        layer.y.forEach(y => ctx.fillRect(bbox.left, Y(y) - px / 2, bbox.width, px));
      } else if (layer.kind === 'limit') {
        const [from, to] = (layer.x ?? extent([spec.xs])).map(X);
        ctx.lineTo(from - 4 * px, Y(layer.y[0]));
        ctx.lineTo(to + 4 * px, Y(layer.y[0]));
        ctx.stroke();
      } else if (LINES.includes(layer.kind)) {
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
        layer.x.forEach((x, i) => mark(ctx, layer.kind, X(x), Y(layer.y[i]), (marks > 600 ? 1.6 : crowded ? 2.3 : marks > 8 ? 3.2 : 4.2) * px));
      }
    }
    if (spec.moment) {
      const x = X(spec.moment.x);
      const late = x > bbox.left + 0.7 * bbox.width;
      Object.assign(ctx, {globalAlpha: 1, fillStyle: colour('muted'), font: font(px), textAlign: late ? 'right' : 'left', textBaseline: 'top'});
      ctx.fillRect(x - px / 2, bbox.top, px, bbox.height);
      ctx.fillText(spec.moment.label, x + (late ? -5 : 5) * px, bbox.top - 3 * px);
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
    const lines = [spec.names?.[at] ?? `${spec.x}: ${place(spec.xs[at])}`];
    for (const layer of layersOf(spec).reverse()) {
      if (MARKS.includes(layer.kind)) {
        const near = layer.x.map((x, i) => i).filter(i => Math.abs(plot.valToPos(layer.x[i], 'x') - plot.cursor.left) < 4);
        if (near.length > 3) {
          lines.push(`${layer.label}: ${near.length} values`);
        } else {
          near.forEach(i => lines.push(`${layer.label}: ${number(layer.y[i])} at ${spec.names?.[spec.xs.indexOf(layer.x[i])] ?? place(layer.x[i])}`));
        }
      } else if (layer.low) {
        lines.push(`${layer.label}: ${value(layer.low[at])} to ${value(layer.high[at])}`);
      } else if (LINES.includes(layer.kind) && layer.y[at] !== null) {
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

  /** The clock's ticks. Where they are crowded, every second or third is left, beginning with a date. */
  function clockTicks(spec, scale) {
    const first = Math.max(0, spec.tickNames.findIndex(name => !name.includes(':')));
    return {
      splits: plot => spec.ticks.filter((_, i) => (i - first) % 2 ** Math.max(0, Math.ceil(Math.log2(spec.ticks.length * 52 * scale / plot.width))) === 0),
      values: (plot, ticks) => ticks.map(tick => spec.tickNames[spec.ticks.indexOf(tick)]),
    };
  }

  function plotOf(spec, area, {width, height, scale}, setCursor = []) {
    const axis = {
      font: font(scale), labelFont: font(scale), stroke: colour('muted'), gap: 4 * scale,
      grid: {stroke: '#edf1f3', width: scale}, ticks: {show: false},
      values: (plot, ticks) => ticks.map(tick => tick === null ? '' : number(tick, 7)),
    };
    const widest = (plot, labels) => scale * (12 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length)));
    const logarithmic = {splits: logTicks, filter: (plot, ticks) => ticks};
    return new uPlot({
      width, height, padding: [8 * scale, 16 * scale, 0, 0], legend: {show: false},
      cursor: {y: false, points: {show: false}, drag: {x: false, y: false}},
      scales: {x: {time: false, distr: spec.logX ? 3 : 1, range: () => extent([spec.xs])}, y: {distr: spec.logY ? 3 : 1, range: () => yRange(spec)}},
      axes: [
        {...axis, label: spec.x, size: 22 * scale, labelSize: 20 * scale, space: 64 * scale, ...(spec.logX && logarithmic), ...(spec.ticks && clockTicks(spec, scale))},
        {...axis, size: widest, space: 28 * scale, ...(spec.logY && logarithmic)},
      ],
      series: [{}, {paths: () => null, points: {show: false}}],
      hooks: {draw: [plot => paint(plot, spec, scale)], setCursor},
    }, [spec.xs, spec.xs.map(() => 0)], area);
  }

  /** Layers of one name share a key. Rivals have theirs in the table beside the chart. */
  function legendOf(spec) {
    const legend = element('ul', 'legend');
    const layers = layersOf(spec).reverse().filter(layer => layer.kind !== 'rival');
    for (const layer of layers.filter((one, i) => layers.findLastIndex(other => other.label === one.label) === i)) {
      legend.appendChild(element('li', '')).append(element('span', `key ${layer.kind} ${layer.tone}`), layer.label);
    }
    return legend;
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
    area.tabIndex = 0;
    // A screen reader keeps the arrow keys for itself in any other role.
    area.setAttribute('role', 'application');
    area.setAttribute('aria-roledescription', 'chart');
    const subject = figure.closest('[data-subject]')?.dataset.subject ?? figure.dataset.title;
    area.setAttribute('aria-label', `${subject}: ${spec.caption ?? spec.y} against ${spec.x}. The arrow keys read the values.`);
    figure.replaceChildren(element('figcaption', '', spec.caption ?? spec.y), area, tip, legendOf(spec));
    const plot = plotOf(spec, area, {width: area.clientWidth, height: area.clientHeight, scale: 1}, [plot => {
      tip.textContent = plot.cursor.idx === null || plot.cursor.left < 0 ? '' : readout(plot, spec).join('\n');
      tip.className = `readout ${plot.cursor.left > plot.over.clientWidth / 2 ? 'left' : 'right'}`;
    }]);
    const sizes = new ResizeObserver(() => area.clientWidth && plot.setSize({width: area.clientWidth, height: area.clientHeight}));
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

  document.addEventListener('change', ({target}) => {
    const figure = target.matches('[type="radio"]') && target.closest('.card')?.querySelector('figure[data-chart]');
    const {spec, plot} = drawn.get(figure) ?? {};
    if (spec) {
      spec.picked = target.value;
      const [min, max] = yRange(spec);
      plot.setScale('y', {min, max});
      plot.redraw();
      figure.querySelector('.legend').replaceWith(legendOf(spec));
    }
  });

  // A browser lays the page out for paper without telling the charts their new width, and would cut them off.
  let papers = [];
  addEventListener('beforeprint', () => {
    for (const [figure, {spec}] of papers.length ? [] : drawn) {
      const across = Math.min(figure.parentElement.childElementCount, Math.floor(PAPER.width / PAPER.leastWidth));
      const size = {width: PAPER.width / across, height: across > 1 ? PAPER.smallHeight : PAPER.height};
      const plot = plotOf(spec, element('div', ''), {width: Math.round(size.width * PAPER.scale), height: size.height * PAPER.scale, scale: 0.8 * PAPER.scale});
      plot.ctx.canvas.className = 'paper';
      figure.querySelector('.plot').after(plot.ctx.canvas);
      papers.push(plot);
    }
  });
  addEventListener('afterprint', () => {
    papers.forEach(plot => {
      plot.ctx.canvas.remove();
      plot.destroy();
    });
    papers = [];
  });

  document.addEventListener('htmx:afterSwap', refresh);
  refresh();
})();
