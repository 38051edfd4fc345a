
// On a screen, a canvas that zooms takes the place of a dot plot's SVG. zoom.go describes its data.
// Users' names only ever reach the page as text nodes, or as drawn letters.

const margin = { left: 42, right: 18, top: 18, bottom: 42 };
const grouped = (n) => n.toLocaleString("en");

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// An Axis shows the positions from start on, of a genome's records laid end to end.
class Axis {
  constructor(data) {
    Object.assign(this, { name: data.Name, bases: data.Bases, records: data.Records });
    this.reset();
  }

  reset() {
    this.start = 0;
    this.span = this.bases;
  }

  // fit gives the axis the pixels from near to far.
  fit(near, far) {
    this.near = near;
    this.pixels = far - near;
  }

  pixelOf(position) {
    return this.near + ((position - this.start) / this.span) * this.pixels;
  }

  // zoom keeps the position at a pixel in its place.
  zoom(factor, pixel) {
    const span = this.span / factor;
    this.start += ((pixel - this.near) / this.pixels) * (this.span - span);
    this.span = span;
    this.pan(0);
  }

  pan(pixels) {
    this.start = Math.max(Math.min(this.start - (pixels / this.pixels) * this.span, this.bases - this.span), 0);
  }

  // ticks returns round positions, with their labels and the unit of those.
  ticks() {
    const least = Math.max((this.span * 90) / Math.abs(this.pixels), 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
    const [unit, size] = step >= 1e5 ? ["Mb", 1e6] : step >= 100 ? ["kb", 1e3] : ["bases", 1];
    const marks = [];
    for (let at = Math.ceil(this.start / step) * step; at <= this.start + this.span; at += step) {
      marks.push({ pixel: this.pixelOf(at), label: grouped(at / size) });
    }
    return { marks, title: `${this.name} (${unit})` };
  }

  interval(number, start, end) {
    const record = this.records[number];
    const place = (position) => record.s + (record.t ? record.l - position : position);
    return { record, start, end, from: place(start), to: place(end) };
  }
}

class DotPlot {
  constructor(figure, data) {
    this.data = data;
    this.x = new Axis(data.X);
    this.y = new Axis(data.IsMirrored ? data.X : data.Y);
    this.lines = data.Lines.flatMap(([xRecord, xStart, xEnd, yRecord, yStart, yEnd, reverse, ink, identity]) => {
      const [x, y] = [this.x.interval(xRecord, xStart, xEnd), this.y.interval(yRecord, yStart, yEnd)];
      const line = { x, y, reverse, ink, identity };
      return data.IsMirrored ? [line, { ...line, x: y, y: x }] : [line];
    });
    this.canvas = element("canvas", { role: "img", ariaLabel: `Dot plot of ${this.x.name} and ${this.y.name}` });
    this.tip = element("output");
    figure.prepend(element("div", { className: "zoom" }, this.key(), this.canvas, this.tip, this.controls()));
    this.listen();
    this.draw();
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  key() {
    const entries = this.data.Inks.filter((ink) => ink.Label).map((ink) => {
      const mark = element("i");
      mark.style.background = ink.Color;
      return element("span", {}, mark, ink.Label);
    });
    return element("p", {}, ...entries);
  }

  controls() {
    const button = (text, ariaLabel, onclick) => element("button", { ariaLabel, onclick }, text);
    const zoomAtMiddle = (factor) => () => this.zoom(factor, this.x.near + this.x.pixels / 2, this.y.near + this.y.pixels / 2);
    let hint = "Scroll or double-click to zoom, drag to pan, and point at a line.";
    if (this.data.Omitted) hint += ` The ${grouped(this.data.Omitted)} shortest lines are only in the SVG file.`;
    return element("p", {}, button("+", "Zoom in", zoomAtMiddle(2)), button("−", "Zoom out", zoomAtMiddle(0.5)),
      button("Reset", "Show all", zoomAtMiddle(0)), element("span", { className: "note" }, hint));
  }

  get isZoomed() {
    return this.x.span < this.x.bases;
  }

  zoom(factor, pixelX, pixelY) {
    const fewestBases = 50;
    factor = Math.min(factor, Math.max(Math.min(this.x.span, this.y.span) / fewestBases, 1));
    if (this.x.span / factor >= this.x.bases - 0.5) {
      this.x.reset();
      this.y.reset();
    } else {
      this.x.zoom(factor, pixelX);
      this.y.zoom(factor, pixelY);
    }
    this.select(null);
  }

  listen() {
    const on = (name, handle) => this.canvas.addEventListener(name, handle, { passive: false });
    let dragged = null;
    on("wheel", (event) => {
      // With nothing left to zoom out of, the wheel scrolls the page.
      if (event.deltaY >= 0 && !this.isZoomed) return;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      this.zoom(2 ** (-pixels / 200), event.offsetX, event.offsetY);
    });
    on("dblclick", (event) => this.zoom(3, event.offsetX, event.offsetY));
    on("pointerdown", (event) => {
      dragged = event;
      this.canvas.setPointerCapture(event.pointerId);
      this.point(event.offsetX, event.offsetY);
    });
    on("lostpointercapture", () => (dragged = null));
    on("pointermove", (event) => {
      if (!dragged) return this.point(event.offsetX, event.offsetY);
      this.x.pan(event.clientX - dragged.clientX);
      this.y.pan(event.clientY - dragged.clientY);
      dragged = event;
      this.select(null);
    });
    on("mouseleave", () => this.select(null));
  }

  // ends returns a line's pixels. It is stretched a little, so that the shortest is a dot that can be seen.
  ends({ x, y, reverse }) {
    const stretched = (axis, from, to) => {
      const stub = 0.7 * Math.sign((to - from) * axis.pixels);
      return [axis.pixelOf(from) - stub, axis.pixelOf(to) + stub];
    };
    const [x0, x1] = stretched(this.x, x.from, x.to);
    const [y0, y1] = reverse ? stretched(this.y, y.to, y.from) : stretched(this.y, y.from, y.to);
    return [x0, y0, x1, y1];
  }

  point(x, y) {
    let [nearest, least] = [null, 8];
    for (const line of this.lines) {
      const [x0, y0, x1, y1] = this.ends(line);
      const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
      const share = Math.max(Math.min(along, 1), 0);
      const distance = Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
      if (distance < least) [nearest, least] = [line, distance];
    }
    if (nearest !== this.selected) this.select(nearest);
    const width = this.canvas.clientWidth;
    this.tip.style.left = `${(x / width) * (width - this.tip.offsetWidth)}px`;
    this.tip.style.top = `${this.canvas.offsetTop + y + 18}px`;
  }

  select(line) {
    const spell = (axis, { record, start, end }) => `${axis.name}: ${record.n} ${grouped(start)}–${grouped(end)}`;
    this.selected = line;
    this.tip.textContent = line && [
      spell(this.x, line.x), spell(this.y, line.y), `${line.identity}% identity, ${line.reverse ? "opposite strands" : "same strand"}`,
    ].join("\n");
    this.draw();
  }

  draw() {
    const side = this.canvas.clientWidth;
    this.canvas.width = this.canvas.height = side * devicePixelRatio;
    this.canvas.classList.toggle("zoomed", this.isZoomed);
    this.x.fit(margin.left, side - margin.right);
    this.y.fit(side - margin.bottom, margin.top);
    const pen = this.canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    this.drawAxes(pen, side);
    this.drawRecords(pen, this.x, (along, across) => [along, across], margin.top, side - margin.bottom);
    this.drawRecords(pen, this.y, (along, across) => [across, along], side - margin.right, margin.left);
    const frame = [this.x.near, this.y.near, this.x.pixels, this.y.pixels];
    pen.strokeStyle = "#888";
    pen.strokeRect(...frame);
    pen.beginPath();
    pen.rect(...frame);
    pen.clip();
    this.drawLines(pen);
  }

  drawAxes(pen, side) {
    const [x, y] = [this.x.ticks(), this.y.ticks()];
    pen.font = "12px sans-serif";
    for (const { pixel, label } of x.marks) {
      pen.fillRect(pixel - 0.5, this.y.near, 1, 5);
      pen.fillText(label, pixel, this.y.near + 14);
    }
    for (const { pixel, label } of y.marks) {
      pen.fillRect(margin.left - 5, pixel - 0.5, 5, 1);
      writeTurned(pen, label, margin.left - 14, pixel, -1);
    }
    pen.font = "14px sans-serif";
    pen.fillText(x.title, this.x.near + this.x.pixels / 2, side - 9, this.x.pixels);
    writeTurned(pen, y.title, 9, this.y.near + this.y.pixels / 2, -1, -this.y.pixels);
  }

  // drawRecords draws the borders of the records that are wide enough, from one edge of the plot to the
  // other, and beyond the first edge the names that fit.
  drawRecords(pen, axis, pointAt, edge, otherEdge) {
    const leastPixels = 5;
    const [low, high] = [axis.near, axis.near + axis.pixels].sort((a, b) => a - b);
    const within = (position) => Math.max(Math.min(axis.pixelOf(position), high), low);
    Object.assign(pen, { font: "11px sans-serif", fillStyle: "#505050", strokeStyle: "#d0d0d0" });
    pen.beginPath();
    for (const record of axis.records) {
      const [from, to] = [within(record.s), within(record.s + record.l)];
      if (Math.abs(to - from) < leastPixels) continue;
      for (const border of [from, to]) {
        pen.moveTo(...pointAt(border, edge));
        pen.lineTo(...pointAt(border, otherEdge));
      }
      if (pen.measureText(record.n).width + 4 < Math.abs(to - from)) {
        writeTurned(pen, record.n, ...pointAt((from + to) / 2, edge + 8 * Math.sign(edge - otherEdge)), axis === this.y ? 1 : 0);
      }
    }
    pen.stroke();
  }

  drawLines(pen) {
    const stroke = (ends, strokeStyle, lineWidth) => {
      Object.assign(pen, { strokeStyle, lineWidth });
      pen.beginPath();
      for (const [x0, y0, x1, y1] of ends) {
        pen.moveTo(x0, y0);
        pen.lineTo(x1, y1);
      }
      pen.stroke();
    };
    if (this.data.IsMirrored) {
      stroke([[this.x.pixelOf(0), this.y.pixelOf(0), this.x.pixelOf(this.x.bases), this.y.pixelOf(this.y.bases)]], "#b8b8b8", 1);
    }
    if (this.selected) stroke([this.ends(this.selected)], "#9fdcff", 9);
    for (const [number, ink] of [...this.data.Inks.entries()].reverse()) {
      stroke(this.lines.filter((line) => line.ink === number).map((line) => this.ends(line)), ink.Color, 1.33 * ink.Width);
    }
  }
}

// writeTurned writes text after so many quarter turns clockwise.
function writeTurned(pen, text, x, y, turns, mostWidth) {
  pen.save();
  pen.translate(x, y);
  pen.rotate((turns * Math.PI) / 2);
  pen.fillText(text, 0, 0, mostWidth);
  pen.restore();
}

for (const data of document.querySelectorAll("figure script")) {
  new DotPlot(data.closest("figure"), JSON.parse(data.textContent));
}
